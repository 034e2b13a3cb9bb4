const assert = require('node:assert/strict');
const { afterEach, describe, it } = require('mocha');
const vscode = require('vscode');
const { closeAll, eventually, execute, openText, withSetting, write } = require('./workspace.cjs');

/** Follows one of the log's links. Returns the file that opens, and the text selected in it. */
async function follow(log, index) {
  const links = await execute('vscode.executeLinkProvider', log.uri);
  const { target } = links.filter((link) => link.target?.scheme === 'command')[index];
  await execute(target.path, ...JSON.parse(decodeURIComponent(target.query)));
  const { document, selection } = await eventually(() => vscode.window.activeTextEditor);
  return [vscode.workspace.asRelativePath(document.uri), document.getText(selection)];
}

describe('a location in a log file', () => {
  afterEach(closeAll);

  it('links to its source, given byte columns, a path in _build or a Windows path', async () => {
    write('lib/100%.ml', '\tlet (* 🐫 *) name = 1\r\n');
    write('_build/default/lib/100%.ml', '');
    write('one/same.ml', 'let one = 1');
    write('two/same.ml', 'let two = 2');
    const lines = [
      '├─"_build/default/lib/100%.ml":1:16-1:20',
      '"C:\\work\\lib\\100%.ml":1:1-1:4',
      '"D:\\CI\\same.ml":1:4-1:7',
    ];
    const log = await openText('out/debug.log', `${lines.join('\n')}\n`);
    assert.deepEqual(await follow(log, 0), ['lib/100%.ml', 'name']);
    assert.deepEqual(await follow(log, 1), ['lib/100%.ml', 'let']);
    await withSetting('pathMappings', { 'd:\\ci': 'two' }, async () => {
      assert.deepEqual(await follow(log, 2), ['two/same.ml', 'two']);
    });
  });
});
