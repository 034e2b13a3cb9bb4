const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { afterEach, describe, it } = require('mocha');
const vscode = require('vscode');
const { closeAll, eventually, execute, extension, write } = require('./workspace.cjs');

const PPX_TRACE = readFileSync(path.join(__dirname, '../fixtures/ppx/3.1.0/unicode/unicode_1.db'));

/** Every default key binding, ours included. Of a chord, only the first key is given. */
async function defaultKeyBindings() {
  const uri = vscode.Uri.parse('vscode://defaultsettings/keybindings.json');
  const document = await vscode.workspace.openTextDocument(uri);
  const matches = document.getText().matchAll(/"key": "([^" ]+)[^"]*",\s*"command": "([^"]+)"/g);
  return Array.from(matches, ([, key, command]) => ({ key, command }));
}

it("our key bindings clash with none of VS Code's own", async () => {
  const bindings = await defaultKeyBindings();
  assert.ok(bindings.length > 500, "VS Code's own bindings were not found.");
  for (const ours of extension.packageJSON.contributes.keybindings) {
    const ourKey = process.platform === 'darwin' ? ours.mac : ours.key;
    const commands = bindings.filter(({ key }) => key === ourKey).map(({ command }) => command);
    assert.deepEqual(commands, [ours.command]);
  }
});

it('the log has the stack of an internal error', async () => {
  await extension.activate();
  // Only our own lens runs this command, and always with a trace. Without one, it throws.
  await execute('typetrace.showCalls');
  const stack = /TypeError: .*\n\s+at .*extension\.js/;
  await eventually(async () => {
    // Just after activation, a single request to show the log does not always bring its text.
    await execute('typetrace.showLog');
    return vscode.workspace.textDocuments.some(
      (document) => document.uri.scheme === 'output' && stack.test(document.getText()),
    );
  });
  await execute('workbench.action.closePanel');
});

describe('the explorer', () => {
  afterEach(closeAll);

  for (const { name, viewType } of [
    { name: '.typetrace/anything.db', viewType: 'typetrace.explorer' },
    { name: 'build/debug_12.db', viewType: 'typetrace.explorer' },
    { name: 'users.db', viewType: undefined },
    { name: 'debug_meta.db', viewType: undefined },
  ]) {
    it(`${viewType ? 'is' : 'is not'} the default editor for ${name}`, async () => {
      await execute('vscode.open', write(name, PPX_TRACE));
      const tab = await eventually(() => {
        const { activeTab } = vscode.window.tabGroups.activeTabGroup;
        return activeTab?.label === path.basename(name) && activeTab;
      });
      assert.equal(tab.input?.viewType, viewType);
    });
  }
});
