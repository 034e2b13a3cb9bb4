import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { toUtf16Range } from '../../src/common/files/byte-columns';
import { createLocator } from '../../src/common/files/edit-map';
import { decodeRaw } from '../../src/common/files/raw-text';
import { findSource } from '../../src/common/files/source-files';
import { Lines } from '../../src/recording/transform/parse';
import { Project } from '../support/project';

it('byte columns become UTF-16 columns', () => {
  for (const before of [
    ...['', 'é', '東京\t', '🐫'].map((text) => Buffer.from(text)),
    Buffer.of(0xff, 0xe9),
  ]) {
    const line = decodeRaw(Buffer.concat([before, Buffer.from('name = 1')]));
    const bytes = {
      startLine: 2,
      endLine: 2,
      startColumn: before.length,
      endColumn: before.length + 4,
    };
    const { startColumn, endColumn } = toUtf16Range({ ...bytes, columnUnit: 'byte' }, [
      'first',
      line,
    ]);
    assert.equal(line.slice(startColumn, endColumn), 'name');
  }
});

describe('finding a source', () => {
  const elsewhere = new Project({ 'bin/a.ml': '', 'only.ts': '' });
  const p = new Project({
    'one/bin/a.ml': '',
    'one/_build/default/bin/a.ml': '',
    'two/bin/a.ml': '',
    'one/app/src/b.ts': 'b',
    'two/lib/b.ts': 'other',
    'two/test/c.ts': '',
  });
  /** The files that are found, followed by `?` if the user would be asked. */
  async function find(recorded, { trace = 'traces/t_1.db', ...search } = {}) {
    const { files, isCertain } = await findSource(recorded, {
      tracePath: p.path(trace),
      workspaceFolders: [p.path('one'), p.path('two')],
      mappings: {},
      filesNamed: async (name) =>
        readdirSync(p.dir, { recursive: true })
          .filter((file) => path.basename(file) === name)
          .map((file) => p.path(file)),
      ...search,
    });
    return (
      files.map((file) => file.replace(p.dir + path.sep, '')).join(' or ') + (isCertain ? '' : '?')
    );
  }

  for (const [title, recorded, search, expected] of [
    [
      "prefers the workspace's own file to a build's copy or the recorded folder",
      'bin/a.ml',
      { trace: 'one/_build/default/bin/t_1.db', recordedRoot: elsewhere.dir },
      'one/bin/a.ml',
    ],
    [
      "goes from dune's copy in _build to the original",
      p.path('one/_build/default/bin/a.ml'),
      {},
      'one/bin/a.ml',
    ],
    [
      'asks if two workspace folders have the path',
      'bin/a.ml',
      {},
      'one/bin/a.ml or two/bin/a.ml?',
    ],
    [
      'matches the last segments of a Windows path',
      'src\\b.ts',
      { recordedRoot: 'C:\\ci\\app' },
      'one/app/src/b.ts',
    ],
    ['goes by the recorded text', '/ci/b.ts', { recordedText: 'other' }, 'two/lib/b.ts'],
    ['asks if only the base name fits', 'src/c.ts', {}, 'two/test/c.ts?'],
    [
      'takes the longest mapping',
      'b.ts',
      {
        recordedRoot: 'C:\\Ci\\x',
        mappings: { 'c:/ci': 'no', 'c:\\ci\\x\\': '${workspaceFolder}/lib' },
      },
      'two/lib/b.ts',
    ],
    [
      'looks outside the workspace if nothing in it fits',
      'only.ts',
      { recordedRoot: elsewhere.dir },
      elsewhere.path('only.ts'),
    ],
    ['does not look at a network path', `/${elsewhere.path('only.ts')}`, {}, '?'],
  ]) {
    it(title, async () => assert.equal(await find(recorded, search), expected));
  }
});

describe('a location in an edited file', () => {
  /** Both texts mark the range with « and »; the second has none if its code is gone. */
  function check(recorded, present) {
    const plain = (text) => text.replace(/[«»]/g, '');
    const rangeIn = (text) =>
      new Lines(plain(text)).range(text.indexOf('«'), text.indexOf('»') - 1);
    const { range, isGone } = createLocator(
      plain(recorded),
      plain(present),
    )({ ...rangeIn(recorded), columnUnit: 'utf16' });
    assert.deepEqual(isGone ? 'gone' : range, present.includes('«') ? rangeIn(present) : 'gone');
  }
  const F = 'function «area(w) {\n  return w * w;\n}»\n';
  const G = 'function other(a, b, c) {\n  first(a);\n  second(b);\n  third(c);\n}\n';
  for (const [title, recorded, present] of [
    [
      'moves with its line, whatever the line ends and the indentation',
      'a;\n  let «x» = 1;\n',
      '// 🐫\r\na;\r\n\tlet «x» = 1;\r\n',
    ],
    [
      'moves along a line',
      'function f(a, «b») {}',
      'function f(/* 🐫 */ a: number, «b»: string): void {}',
    ],
    ['follows a renaming', 'const «total» = price * count;', 'const «sum» = price * count;'],
    [
      'follows a line that was split',
      'f(a);\ncall(one, «two», three);\n',
      'f(a);\ncall(\n  one,\n  «two»,\n  three,\n);\n',
    ],
    ['follows a function that was moved', F + G, G + F],
    ['grows with its body', F, 'function «area(w) {\n  check(w);\n  return w * w;\n}»\n'],
    ['is gone with its line', 'a;\nconst «x» = f(y);\nb;\n', 'a;\nb;\n'],
    [
      'is gone when another line took its place',
      'a;\nconst «x» = f(y) + 1;\nb;\n',
      'a;\nlet z = [];\nb;\n',
    ],
  ]) {
    it(title, () => check(recorded, present));
  }

  it('survives any insertions and deletions of other lines', () => {
    const lines = fc.array(fc.constantFrom('', '}', 'a();', '  b(a);', '// 🐫'), { maxLength: 12 });
    const property = fc.property(lines, lines, lines, lines, (...parts) => {
      const [recorded, present] = [0, 2].map((i) =>
        [...parts[i], 'const «unique» = 1;', ...parts[i + 1]].join('\n'),
      );
      check(recorded, present);
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });
});
