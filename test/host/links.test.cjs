const assert = require('node:assert/strict');
const { afterEach, describe, it } = require('mocha');
const vscode = require('vscode');
const { closeAll, eventually, execute, openText, withSetting, write } = require('./workspace.cjs');

async function follow(log, index) {
  const links = await execute('vscode.executeLinkProvider', log.uri);
  const { target } = links.filter((one) => one.target?.scheme === 'command')[index];
  await execute(target.path, ...JSON.parse(decodeURIComponent(target.query)));
  const { document, selection } = await eventually(() => vscode.window.activeTextEditor);
  return [vscode.workspace.asRelativePath(document.uri), document.getText(selection)];
}

describe('a place in a log file', () => {
  afterEach(closeAll);

  it('is a link, from bytes to characters, out of _build and from Windows', async () => {
    write('lib/100%.ml', '\tlet (* 🐫 *) name = 1\r\n');
    write('_build/default/lib/100%.ml', '');
    write('one/same.ml', 'let one = 1');
    write('two/same.ml', 'let two = 2');
    const log = await openText(
      'out/debug.log',
      '├─"_build/default/lib/100%.ml":1:16-1:20\n"C:\\work\\lib\\100%.ml":1:1-1:4\n"D:\\CI\\same.ml":1:4-1:7\n',
    );
    assert.deepEqual(await follow(log, 0), ['lib/100%.ml', 'name']);
    assert.deepEqual(await follow(log, 1), ['lib/100%.ml', 'let']);
    await withSetting('pathMappings', { 'd:\\ci': 'two' }, async () => {
      assert.deepEqual(await follow(log, 2), ['two/same.ml', 'two']);
    });
  });
});
