import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import sqlite from 'node-sqlite3-wasm';
import { expect, test } from './workbench.mjs';

// Offsets in the header of a SQLite file.
const USER_VERSION_OFFSET = 60;
const APPLICATION_ID_OFFSET = 68;

test('a ppx_minidebug trace leads to the right character of unicode.ml', async ({ vscode }) => {
  vscode.copy('test/fixtures/ppx/bin', 'bin');
  vscode.copy('test/fixtures/ppx/3.1.0/unicode/unicode_1.db', 'traces/unicode_1.db');
  await vscode.start();
  await vscode.open('unicode_1.db');
  const lines = vscode.read('bin/unicode.ml').split('\n');

  const firstLineNumber = 13;
  const names = ['plain', 'two_byte', 'three_byte', 'four_byte'];
  for (const [i, name] of names.entries()) {
    await vscode.explorer.row(`${name} => ${i + 1}`).click();
    // The status bar counts characters from 1, and the cursor is at the end of the name.
    const line = lines[firstLineNumber + i - 1];
    const before = line.slice(0, line.lastIndexOf(name));
    const column = [...before].length + name.length + 1;
    await vscode.expectSelection(
      'unicode.ml',
      `Ln ${firstLineNumber + i}, Col ${column} (${name.length} selected)`,
    );
  }
  await expect(vscode.tab('unicode_1.db')).toBeVisible();
});

test('bad input gets a message that names the cause', async ({ vscode, page }) => {
  vscode.write('gone.ts', '/** @trace */\nfunction f(n: number) {}\nf(1);\n');
  vscode.record('gone.ts');
  rmSync(path.join(vscode.folder, 'gone.ts'));
  const trace = readFileSync(path.join(vscode.folder, '.typetrace/gone_1.db'));
  const patched = (offset, value) => {
    const copy = Buffer.from(trace);
    copy.writeUInt32BE(value, offset);
    return copy;
  };
  const files = [
    ['empty_1.db', '', 'is empty'],
    ['cut_1.db', trace.subarray(0, 9000), 'is truncated'],
    ['text_1.db', 'plain text', 'is not a SQLite database'],
    ['other_1.db', patched(APPLICATION_ID_OFFSET, 0), 'holds no Typetrace or ppx_minidebug trace'],
    ['newer_1.db', patched(USER_VERSION_OFFSET, 99), 'version 99, which is newer'],
  ];
  for (const [name, content] of files) vscode.write(name, content);
  await vscode.start('.typetrace/gone_1.db');

  await vscode.explorer.row('n = 1').click();
  await expect(vscode.notifications).toContainText('The source file gone.ts is missing');
  for (const [name, , cause] of files) {
    await vscode.open(name);
    await expect(vscode.explorer.error).toContainText(cause);
  }
  vscode.write('newer_1.db', trace);
  await vscode.explorer.expectRows(['f', '  n = 1']);

  await test.step("a bug of ours is not called the file's fault, and the log has its stack", async () => {
    await vscode.explorer.tree.evaluate(
      () =>
        void setTimeout(function faulty() {
          return undefined.x;
        }),
    );
    await expect(vscode.explorer.notices).toContainText(/Internal error: .* a bug in Typetrace/);
    await vscode.explorer.button('Show Log').click();
    await expect(page.locator('.part.panel')).toContainText(/at\sfaulty/);
  });
});

test('a database that is only named like a trace is left to its own editor', async ({
  vscode,
  page,
}) => {
  const { explorer } = vscode;
  vscode.write('a.ts', '/** @trace */\nfunction f(n: number) {}\nf(1);\n');
  vscode.record('a.ts');
  const backup = new sqlite.Database(path.join(vscode.folder, 'backup_2024.db'));
  backup.exec('CREATE TABLE customers (name TEXT)');
  backup.close();
  await vscode.start('a.ts');
  await expect(vscode.lens(/^1 call/)).toBeVisible();

  await vscode.open('backup_2024.db');
  await expect(explorer.error).toContainText('holds no Typetrace or ppx_minidebug trace');
  await explorer.button('Reopen in Its Own Editor').click();
  await expect(vscode.groupOf('backup_2024.db')).toContainText('it is either binary');
  await expect(page.locator('.tab[data-resource-name="backup_2024.db"]')).toHaveCount(1);

  await vscode.open('a.ts');
  await vscode.clickLens(/^1 call/);
  await expect(vscode.tab('a_1.db')).toBeVisible();
  await vscode.command('Typetrace: Focus on Traces View');
  await expect(vscode.traceItem('')).toHaveText([/^a_1/]);
});

test('the keys work on a Russian layout, and Alt is left to VS Code', async ({ vscode, page }) => {
  const { explorer } = vscode;
  vscode.write('a.ts', '/** @trace */\nfunction f(n: number) {}\nf(1);\n');
  vscode.record('a.ts');
  await vscode.start('a.ts');
  await vscode.openFromTracesView('a_1');
  await explorer.expectRows(['f', '  n = 1']);
  await explorer.press('Home');

  // Playwright's own keyboard has only the US layout.
  const browser = await page.context().newCDPSession(page);
  for (const type of ['keyDown', 'keyUp']) {
    await browser.send('Input.dispatchKeyEvent', { type, key: 'о', code: 'KeyJ' });
  }
  await explorer.expectSelected('n = 1');

  // In a browser, VS Code's Alt+1 goes to the group's first tab.
  await explorer.press('Alt+1');
  await expect(vscode.tab('a.ts')).toBeVisible();
});

test('a long list is drawn a screen at a time, and markup stays text', async ({ vscode }) => {
  const { explorer } = vscode;
  vscode.write(
    'long.ts',
    `import { log } from 'typetrace';
     /** @trace */
     function count(): void {
       for (let i = 0; i < 2_000_000; i++) log(i);
       log('<img src=x onerror=alert(1)>');
     }
     count();`,
  );
  vscode.record('long.ts', '--out', 'any name.db');
  await vscode.start();
  await vscode.open('any name.db');
  await vscode.command('View: Reopen Editor With...');
  await vscode.pick('Typetrace Explorer (any database or log)');

  await explorer.expand('count');
  await explorer.press('End');
  await explorer.expectSelected('<img src=x onerror=alert(1)>');
  await expect(explorer.row('1999999')).toBeVisible();
  await expect(explorer.frame.locator('img')).toHaveCount(0);
  expect(await explorer.rows.count()).toBeLessThan(50);
  await expect(explorer.details).toContainText('<img src=x');

  await explorer.press('/');
  await explorer.button('Regular Expression').click();
  const query = explorer.searchBox(1).getByLabel('Name, value or location');
  // This pattern is slow on every number, so the search is still running when it is cancelled.
  await query.fill('^1999$|(\\d?){9}x');
  await expect(explorer.searchBox(1)).toContainText('1 match…');
  await expect(explorer.searchBox(1).getByRole('progressbar')).toBeVisible();
  await explorer.button('Cancel').click();
  await expect(explorer.searchBox(1)).toContainText('1 match, stopped');
  await query.fill('^<((.*)*)*!');
  await expect(explorer.searchBox(1)).toContainText('takes too long');
  await explorer.press('Home');
  await explorer.expectSelected('count');
});
