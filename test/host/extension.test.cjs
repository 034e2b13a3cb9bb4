const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { afterEach, describe, it } = require('mocha');
const vscode = require('vscode');
const { activeInput, append, closeAll, eventually, openText, write } = require('./workspace.cjs');

const ours = (uri) =>
  vscode.languages.getDiagnostics(uri).filter((one) => one.source === 'Typetrace');
const PPX_TRACE = readFileSync(path.join(__dirname, '../fixtures/ppx/3.1.0/unicode/unicode_1.db'));

async function actionsAt(document, word) {
  const at = document.positionAt(document.getText().indexOf(word));
  const range = new vscode.Range(at, at);
  const all = await vscode.commands.executeCommand(
    'vscode.executeCodeActionProvider',
    document.uri,
    range,
    'quickfix',
  );
  return all.filter(({ title }) => title.includes('type annotation'));
}

describe('in the extension host', () => {
  afterEach(closeAll);

  it('marks a misspelt marker where it is, in a file with a BOM and CRLF', async () => {
    const document = await openText('a.ts', '\uFEFF/* 🐫 */ /** @tarce */\r\nfunction f() {}\r\n');
    await append(document, 'f();');
    await document.save();
    const [problem] = await eventually(() => ours(document.uri).length && ours(document.uri));
    assert.equal(document.getText(problem.range), '@tarce');
    assert.match(problem.message, /Did you mean "@trace"/);
    const saved = readFileSync(document.uri.fsPath, 'utf8');
    assert.equal(saved, '\uFEFF/* 🐫 */ /** @tarce */\r\nfunction f() {}\r\nf();');
  });

  it('infers types from unsaved text in other files', async () => {
    const library = await openText('lib.ts', '');
    await append(library, 'export const make = () => new Map<string, Date>();');
    const document = await openText(
      'b.ts',
      "import { make } from './lib';\nexport const made = make();\n",
    );
    const [add] = await actionsAt(document, 'made');
    await vscode.workspace.applyEdit(add.edit);
    assert.match(document.getText(), /const made: Map<string, Date> = make/);
    const [remove] = await actionsAt(document, 'made');
    await vscode.workspace.applyEdit(remove.edit);
    assert.match(document.getText(), /const made = make/);
    await vscode.workspace.saveAll();
  });

  it('runs a file with an awkward name, and opens the trace of its crash', async () => {
    const source = '/** @trace */\nfunction f(n: number) { throw new Error("no"); }\nf(1);\n';
    const document = await openText(`it's "a" $HOME; x.ts`, source);
    await vscode.commands.executeCommand('typetrace.runFile', document.uri);
    const input = await eventually(() => activeInput()?.viewType && activeInput());
    assert.equal(path.basename(input.uri.fsPath), 'it-s-a-HOME-x_1.db');
  });

  for (const [name, viewType] of [
    ['.typetrace/anything.db', 'typetrace.explorer'],
    ['build/debug_12.db', 'typetrace.explorer'],
    ['users.db', undefined],
    ['debug_meta.db', undefined],
  ]) {
    it(`${viewType ? 'is' : 'is not'} the default editor for ${name}`, async () => {
      await vscode.commands.executeCommand('vscode.open', write(name, PPX_TRACE));
      await eventually(() => vscode.window.tabGroups.activeTabGroup.activeTab);
      assert.equal(activeInput()?.viewType, viewType);
    });
  }
});
