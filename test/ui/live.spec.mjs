import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import path from 'node:path';
import sqlite from 'node-sqlite3-wasm';
import { expect, test } from './workbench.mjs';

/** Logs as many lines as each number on its stdin asks for. */
const SERVER = `
  import { log } from 'typetrace';
  /** @trace */
  async function serve() {
    log('ready');
    for await (const count of process.stdin) for (let i = 0; i < +count; i++) log('line', i, 'of', +count);
  }
  serve();`;

test('the Traces view lists runs, and a native trace follows its program', async ({
  vscode,
  page,
}) => {
  const { explorer } = vscode;
  vscode.write('server.ts', SERVER);
  await vscode.start();
  await vscode.command('Typetrace: Focus on Traces View');
  await expect(page.getByText('There are no traces in this workspace yet.')).toBeVisible();

  const program = spawn(process.execPath, ...vscode.cli(['run', 'server.ts']));
  try {
    await expect(vscode.traceItem('server_1')).toContainText(/running · \d+ KB · server\.ts/);
    await vscode.openFromTracesView('server_1');
    await explorer.row('ready').click();
    program.stdin.write('2');
    await explorer.expectRows(['serve unfinished', '  ready', '  line 0 of 2', '  line 1 of 2']);
    await explorer.expectSelected('ready');
    await explorer.button('Follow the Tail').click();
    program.stdin.write('9000');
    await explorer.expectSelected('line 8999 of 9000');
    await explorer.press('k');
    await explorer.expectSelected('line 8998 of 9000');
    program.stdin.write('3');
    await expect(explorer.selected).toHaveAttribute('aria-setsize', '9006');
    await explorer.expectSelected('line 8998 of 9000');
  } finally {
    program.kill('SIGTERM');
    await once(program, 'close');
  }
  await expect(explorer.notices).toContainText('was killed');
  await expect(vscode.traceItem('server_1')).toContainText('killed');

  await vscode.traceItem('server_1').hover();
  await vscode.traceItem('server_1').getByRole('button', { name: 'Delete Trace' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await expect(explorer.notices).toContainText('has been deleted');
  expect(existsSync(path.join(vscode.folder, '.typetrace/server_1.db'))).toBe(false);

  vscode.copy('test/fixtures/ppx/3.1.0/unicode', 'ocaml');
  await expect(vscode.traceItem('unicode_1')).toContainText('bin/unicode.exe');
  await vscode.traceItem('unicode_1').hover();
  await vscode
    .traceItem('unicode_1')
    .getByRole('button', { name: 'Reveal in Explorer View' })
    .click();
  await expect(page.getByRole('treeitem', { name: 'unicode_1.db', selected: true })).toBeVisible();
});

test('a ppx_minidebug database shows what is committed, and a replaced file is noticed', async ({
  vscode,
}) => {
  const { explorer } = vscode;
  const file = path.join(vscode.folder, 'live_1.db');
  vscode.copy('test/fixtures/ppx/3.1.0/unicode/unicode_1.db', 'live_1.db');
  await vscode.start();
  await vscode.open('live_1.db');
  await explorer.search('zoë');
  await explorer.expectSelected('name = "Zoë 🐫"');

  const db = new sqlite.Database(file);
  const rename = (from, to) =>
    db.run('UPDATE value_atoms SET value_content = ? WHERE value_content = ?', [to, from]);
  // With a tiny cache, the large table forces uncommitted pages into the file.
  db.exec('PRAGMA cache_size = 1; BEGIN');
  rename('greet', 'committed');
  db.exec('CREATE TABLE spill AS SELECT zeroblob(1000000)');
  await expect(explorer.notices).toContainText('This is what it had committed');
  await expect(explorer.row(/^greet /)).toBeVisible();
  db.exec('COMMIT');
  await expect(explorer.row(/^committed /)).toBeVisible();
  db.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL');
  rename('committed', '<b>in the log</b>');
  await expect(explorer.row(/^<b>in the log<\/b> /)).toBeVisible();
  await explorer.expectSelected('name = "Zoë 🐫"');
  db.exec('UPDATE entries SET child_scope_id = 1 WHERE child_scope_id = 2');
  await expect(explorer.row('plain contains itself')).toBeVisible();
  await expect(explorer.notices).toContainText('The file is damaged');
  db.close();

  rmSync(file);
  vscode.copy('test/fixtures/native/format-1.db', 'live_1.db');
  await expect(explorer.notices).toContainText('has been replaced');
  await explorer.press('9');
  await explorer.row('[{ a: 1 }, [2]]').click();
  await expect(explorer.details.getByRole('row')).toHaveText(['(index)a0', '01', '12']);
});
