// ppx_minidebug 2's text logs, against version 3's databases of the same programs.
import assert from 'node:assert/strict';
import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { LogTree } from '../../src/reading/readers/log/log-tree';
import { parseLog } from '../../src/reading/readers/log/read-log';
import { fixture, Project } from '../support/project';
import { Exploring } from '../support/session';
import { treeOf, walk, withTrace } from '../support/tree';

const LOGS = readdirSync(fixture('logs'));
const textOf = (name) => readFileSync(fixture(`logs/${name}`), 'utf8');
const saved = (content) => new Project().write('saved.log', content);
const FORMS = LOGS.filter((name) => name.startsWith('recursion.'));

/**
 * Version 2 logs the variable of a loop, `k`, a level higher. Its PrintBox form drops blank lines and
 * unfolds sexps, so of a value only the words are compared.
 */
const outlineOf = (path) =>
  withTrace(path, (trace) =>
    [...walk(trace)]
      .filter(({ entry }) => entry.name !== 'k')
      .map(({ entry: { id, role, name, location }, above }) => [
        ...[above.length, role, name],
        role === 'scope'
          ? `${location.path}:${location.startLine}:${location.startColumn}`
          : trace.value(id).text().replaceAll('\\n', ' ').match(/\w+/g),
      ]),
  );

it('has each program in seven forms', () => assert.equal(LOGS.length, 21));

for (const name of LOGS) {
  it(`${name} is the tree that version 3 records`, async () => {
    const [program] = name.split('.');
    assert.deepEqual(
      await outlineOf(fixture(`logs/${name}`)),
      await outlineOf(fixture(`ppx/3.1.0/${program}/${program}_1.db`)),
    );
  });
}

for (const name of FORMS) {
  describe(name, () => {
    const text = textOf(name);
    const whole = () => treeOf(fixture(`logs/${name}`));

    it('reads the same when saved another way', async () => {
      const utf16 = Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
      const ways = [
        text.replaceAll('\n', '\r\n'),
        `\uFEFF${text}`,
        utf16,
        Buffer.from(utf16).swap16(),
      ];
      for (const content of ways) assert.equal(await treeOf(saved(content)), await whole());
    });

    it('has a scope for each run that was appended, in whatever form', async () => {
      const indented = (await whole()).replace(/^/gm, '  ');
      assert.equal(
        await treeOf(saved(text + textOf(FORMS[0]) + text)),
        [1, 2, 3].map((n) => `Session ${n}\n${indented}`).join('\n'),
      );
    });

    it("keeps the program's own output apart", async () => {
      const lines = text.split('\n');
      for (const at of [lines.length - 1, 20, 9, 0]) lines.splice(at, 0, 'Working, please wait');
      const tree = (await treeOf(saved(lines.join('\n')))).split('\n');
      const isOutput = (line) => line.trim() === '(output) = Working, please wait';
      assert.equal(tree.filter(isOutput).length, 4);
      assert.equal(tree.filter((line) => !isOutput(line)).join('\n'), await whole());
    });

    it('says when it is cut off, and has what came before', () =>
      withTrace(saved(text.slice(0, text.length / 3)), (trace) => {
        assert.ok(trace.run.isUnfinished);
        const names = [...walk(trace)].map(({ entry }) => entry.name);
        assert.deepEqual(names.slice(0, 5), ['ways', 'stairs', 'one_step', 'ways', 'stairs']);
      }));

    it('has a flame graph if it carries times', async () => {
      const explorer = await Exploring.open(fixture(`logs/${name}`));
      const hasTimes = /clock|elapsed/.test(name);
      assert.equal(explorer.session.trace.run.logTimes !== 'none', hasTimes);
      if (!hasTimes) return assert.equal(explorer.rows()[0].elapsedNs, undefined);
      const [root] = (await explorer.flame()).bars;
      assert.equal(root.name, 'ways');
      assert.ok(root.toNs > root.fromNs);
    });
  });
}

it('spaces at the ends of lines leave the scopes as they are', async () => {
  const scopes = async (path) => (await outlineOf(path)).filter(([, role]) => role === 'scope');
  for (const name of FORMS) {
    assert.deepEqual(
      await scopes(saved(textOf(name).replaceAll('\n', '  \n'))),
      await scopes(fixture(`logs/${name}`)),
      name,
    );
  }
});

it('an open log follows its file', async () => {
  const text = textOf('control_flow.flushing.log');
  const cut = text.indexOf('\npostage begin', 100) + 1;
  const path = saved(text.slice(0, cut));
  const explorer = await Exploring.open(path);
  assert.equal(explorer.lines().length, 1);
  appendFileSync(path, text.slice(cut));
  await explorer.file.status();
  await explorer.settle();
  assert.deepEqual(explorer.lines(), (await Exploring.open(saved(text))).lines());
});

it('any damage to a log gives a tree', () => {
  const pieces = [
    '├─',
    '└─',
    '│ ',
    '\n',
    ' begin "a.ml":1:2:',
    ' end',
    '"a.ml":1:2: f',
    '<1ms>',
    '(',
    '"',
    ' = ',
    'BEGIN DEBUG SESSION\n',
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(200), fc.oneof(fc.constantFrom(...pieces), fc.string()));
  const property = fc.property(
    fc.constantFrom(...LOGS.map(textOf)),
    fc.array(edit, { maxLength: 30 }),
    (text, edits) => {
      for (const [seed, length, piece] of edits) {
        const at = seed % (text.length + 1);
        text = text.slice(0, at) + piece + text.slice(at + length);
      }
      const depths = new Map([[0, -1]]);
      let count = 0;
      const rows = {
        add(list, _seq, depth, { children, startNs }) {
          assert.equal(depth, depths.get(list) + 1);
          assert.ok(Number.isFinite(startNs) && !depths.has(children));
          if (children !== undefined) depths.set(children, depth);
          return ++count;
        },
        end: (row, endNs) => assert.ok(row <= count && Number.isFinite(endNs)),
      };
      parseLog(text.split('\n'), new LogTree(rows, true));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1500 });
});
