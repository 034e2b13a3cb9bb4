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
  // Like the shim of Volta, asdf or mise, it needs the project's folder.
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
  await expect(vscode.choices).toContainText([/main\.js \$\u200b?\(echo\)/]);
  await vscode.pick('npm start');
  await vscode.explorer.expectRows(['Ledger.settle => 4', '  cents = 5']);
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
  await vscode.explorer.expectRows(['Ledger.settle => 8', '  cents = 9']);
});
