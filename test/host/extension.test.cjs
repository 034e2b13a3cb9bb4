const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const path = require('node:path');
const { afterEach, describe, it } = require('mocha');
const vscode = require('vscode');
const { activeInput, closeAll, eventually, write } = require('./workspace.cjs');

const PPX_TRACE = readFileSync(path.join(__dirname, '../fixtures/ppx/3.1.0/unicode/unicode_1.db'));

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
