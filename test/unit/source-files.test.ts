import assert from 'node:assert/strict';
import { it } from 'node:test';
import { decodeRaw } from '../../src/files/raw-text';
import { findSource, toUtf16Range } from '../../src/files/source-files';
import { Project } from '../support/project';

it('byte columns become UTF-16 columns', () => {
  for (const before of ['', 'é', '東京\t', '🐫']
    .map((text) => Buffer.from(text))
    .concat(Buffer.of(0xff, 0xe9))) {
    const text = decodeRaw(
      Buffer.concat([Buffer.from('first\r\n'), before, Buffer.from('name = 1')]),
    );
    const bytes = {
      startLine: 2,
      endLine: 2,
      startColumn: before.length,
      endColumn: before.length + 4,
    };
    const { startColumn, endColumn } = toUtf16Range({ ...bytes, columnUnit: 'byte' }, text);
    assert.equal(text.split('\r\n')[1].slice(startColumn, endColumn), 'name');
  }
});

it("prefers the workspace's own file to a build's copy or the folder it was recorded in", () => {
  const elsewhere = new Project({ 'bin/a.ml': '' });
  const p = new Project({ 'bin/a.ml': '', '_build/default/bin/a.ml': '' });
  const where = {
    tracePath: p.path('_build/default/bin/t_1.db'),
    recordedRoot: elsewhere.dir,
    workspaceFolders: [p.dir],
  };
  assert.equal(findSource('bin/a.ml', where), p.path('bin/a.ml'));
  assert.equal(findSource('bin/b.ml', where), undefined);
});
