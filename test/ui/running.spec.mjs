import { chmodSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from './workbench.mjs';

const LIBRARY = `export class Ledger {
  /** @trace */
  settle(cents: number): number {
    return cents - 1;
  }
}
`;

function writePackage(vscode) {
  const scripts = { start: 'node main.js $(echo)', test: 'node --test' };
  vscode.write('package.json', JSON.stringify({ type: 'module', scripts }));
  vscode.write('ledger.ts', LIBRARY);
  vscode.write('main.js', "import { Ledger } from './ledger.ts';\nnew Ledger().settle(5);\n");
  vscode.write(
    'ledger.test.ts',
    `import { it } from 'node:test';
     import { Ledger } from './ledger.ts';
     it('settles', () => void new Ledger().settle(9));`,
  );
}

test("a library's lens offers the last command, the tests and the scripts", async ({ vscode }) => {
  writePackage(vscode);
  // Like the `node` shim of Volta, asdf or mise, this one works only in the project's folder.
  const shim = path.join(vscode.folder, 'shim');
  vscode.write('shim', `#!/bin/sh\n[ -f ledger.ts ] && exec "${process.execPath}" "$@"\n`);
  chmodSync(shim, 0o755);
  vscode.write('.vscode/settings.json', JSON.stringify({ 'typetrace.nodePath': shim }));
  await vscode.start('ledger.ts');

  await vscode.clickLens('Run…');
  await vscode.expectChoices([
    'ledger.test.ts',
    'npm test',
    'npm start',
    'ledger.ts',
    'Another Command…',
  ]);
  // VS Code would draw `$(echo)` as an icon, unless a zero-width space breaks it up.
  await expect(vscode.choices).toContainText([/main\.js \$\u200b?\(echo\)/]);
  await vscode.pick('npm start');
  await vscode.explorer.expectRows(['Ledger.settle => 4', '  this = Ledger {}', '  cents = 5']);
  await expect(vscode.terminal).toContainText('> typetrace run -- npm start');

  await vscode.clickLens('Run…');
  await vscode.expectChoices([
    'npm start',
    'ledger.test.ts',
    'npm test',
    'ledger.ts',
    'Another Command…',
  ]);
  await vscode.pick('ledger.test.ts');
  await vscode.explorer.expectRows(['Ledger.settle => 8', '  this = Ledger {}', '  cents = 9']);
});

test('a run that records too little says why, and does not nag at each save', async ({
  vscode,
  page,
}) => {
  const { explorer } = vscode;
  const insertAndSave = async (line, text) => {
    await vscode.goTo('ledger.ts', line, 1);
    await page.keyboard.insertText(text);
    await vscode.save('ledger.ts');
  };
  writePackage(vscode);
  vscode.write('.vscode/settings.json', '{ "typetrace.runOnSave": true }');
  await vscode.start('ledger.ts');

  await test.step('with no trace, in a notification that offers the other ways', async () => {
    await vscode.command('Typetrace: Run File with Tracing');
    await expect(vscode.notifications).toContainText(
      /ledger\.ts recorded nothing.*settle.*never called/,
    );
    await vscode.notifications.getByRole('button', { name: 'Run Another Way…' }).click();
    await expect(vscode.choices).toContainText(['npm test', 'npm start']);
    await page.keyboard.press('Escape');
    await insertAndSave(7, '// Still not called.\n');
    await expect(page.locator('.part.statusbar')).toContainText('again recorded nothing');
    await expect(vscode.notifications.getByRole('dialog')).toHaveCount(0);
  });

  await test.step('above a trace, until the note is closed', async () => {
    await insertAndSave(8, '/** @trace */ function f(n: number) {} f(1);\n');
    await explorer.expectRows(['f', '  n = 1']);
    await expect(explorer.notices).toContainText(/Ledger\.settle \(.*never called/);
    await explorer.button('Run Another Way…').click();
    await expect(vscode.choices).toContainText(['npm test', 'npm start']);
    await page.keyboard.press('Escape');
    await explorer.button('Close This Note').click();
    await insertAndSave(9, 'f(2);\n');
    await expect(explorer.rows.nth(2)).toBeVisible();
    await expect(explorer.notices).toBeEmpty();
    await explorer.button('Show the Notes on This Run').click();
    await expect(explorer.notices).toContainText('never called');
  });
});
