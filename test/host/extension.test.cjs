const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { afterEach, describe, it } = require('mocha');
const vscode = require('vscode');
const { activeInput, closeAll, eventually, write } = require('./workspace.cjs');

const PPX_TRACE = readFileSync(path.join(__dirname, '../fixtures/ppx/3.1.0/unicode/unicode_1.db'));

it("our keys take nothing from VS Code's own", async () => {
  const { contributes } = vscode.extensions.getExtension('typetrace.typetrace').packageJSON;
  const document = await vscode.workspace.openTextDocument(
    vscode.Uri.parse('vscode://defaultsettings/keybindings.json'),
  );
  const bound = [...document.getText().matchAll(/"key": "([^" ]+)[^"]*",\s*"command": "([^"]+)"/g)];
  assert.ok(bound.length > 500);
  for (const { command, key, mac } of contributes.keybindings) {
    const own = process.platform === 'darwin' ? mac : key;
    assert.deepEqual(
      bound.filter(([, other]) => other === own).map(([, , name]) => name),
      [command],
    );
  }
});

it('the log has the stack of an internal error', async () => {
  await vscode.extensions.getExtension('typetrace.typetrace').activate();
  // Only our own lens calls this, and never without a trace.
  await vscode.commands.executeCommand('typetrace.showCalls');
  await vscode.commands.executeCommand('typetrace.showLog');
  await eventually(() =>
    vscode.workspace.textDocuments.some(
      (one) =>
        one.uri.scheme === 'output' && /TypeError: .*\n\s+at .*extension\.js/.test(one.getText()),
    ),
  );
  await vscode.commands.executeCommand('workbench.action.closePanel');
});

describe('opening files', () => {
  afterEach(closeAll);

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
