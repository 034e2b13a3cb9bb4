// Reads ppx_minidebug 2's text logs, and compares them with version 3's databases of the same programs.
import assert from 'node:assert/strict';
import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { ROOTS } from '../../src/common/model/ids';
import { LogTree } from '../../src/reading/readers/log/log-tree';
import { parseLog } from '../../src/reading/readers/log/read-log';
import { fixture, Project } from '../support/project';
import { HeadlessExplorer } from '../support/session';
import { treeOf, walk, withTrace } from '../support/tree';

const LOGS = readdirSync(fixture('logs'));
const logText = (name) => readFileSync(fixture(`logs/${name}`), 'utf8');
const saveLog = (content) => new Project().write('saved.log', content);
const RECURSION_LOGS = LOGS.filter((name) => name.startsWith('recursion.'));

/**
 * What both versions agree on. Version 2 logs a loop's variable, `k`, one level higher, so that is
 * left out. Its PrintBox form drops blank lines and unfolds S-expressions, so only the words of a
 * value are compared.
 */
function outlineOf(path) {
  return withTrace(path, (trace) => {
    const visits = [...walk(trace)].filter(({ entry }) => entry.name !== 'k');
    return visits.map(({ entry: { id, role, name, location }, above }) => {
      const common = { depth: above.length, role, name };
      if (role === 'scope') {
        return { ...common, start: [location.path, location.startLine, location.startColumn] };
      }
      return { ...common, words: trace.value(id).text().replaceAll('\\n', ' ').match(/\w+/g) };
    });
  });
}

it('the fixtures have three programs, each in seven forms', () => {
  assert.deepEqual([LOGS.length, RECURSION_LOGS.length], [21, 7]);
});

for (const name of LOGS) {
  it(`${name} has the tree that version 3 records`, async () => {
    const [program] = name.split('.');
    assert.deepEqual(
      await outlineOf(fixture(`logs/${name}`)),
      await outlineOf(fixture(`ppx/3.1.0/${program}/${program}_1.db`)),
    );
  });
}

for (const name of RECURSION_LOGS) {
  describe(name, () => {
    const text = logText(name);
    const originalTree = () => treeOf(fixture(`logs/${name}`));

    it('reads the same with CRLF, a byte-order mark or UTF-16', async () => {
      const utf16 = Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
      const encodings = [
        text.replaceAll('\n', '\r\n'),
        `\uFEFF${text}`,
        utf16,
        Buffer.from(utf16).swap16(),
      ];
      for (const content of encodings)
        assert.equal(await treeOf(saveLog(content)), await originalTree());
    });

    it('has a scope for each run that was appended, in whatever form', async () => {
      const indented = (await originalTree()).replace(/^/gm, '  ');
      assert.equal(
        await treeOf(saveLog(text + logText(RECURSION_LOGS[0]) + text)),
        [1, 2, 3].map((n) => `Session ${n}\n${indented}`).join('\n'),
      );
    });

    it("keeps the program's own output apart", async () => {
      const lines = text.split('\n');
      for (const at of [lines.length - 1, 20, 9, 0]) lines.splice(at, 0, 'Working, please wait');
      const tree = (await treeOf(saveLog(lines.join('\n')))).split('\n');
      const isOutput = (line) => line.trim() === '(output) = Working, please wait';
      assert.equal(tree.filter(isOutput).length, 4);
      assert.equal(tree.filter((line) => !isOutput(line)).join('\n'), await originalTree());
    });

    it('says when it is cut off, and has what came before', () =>
      withTrace(saveLog(text.slice(0, text.length / 3)), (trace) => {
        assert.ok(trace.run.isUnfinished);
        const names = [...walk(trace)].map(({ entry }) => entry.name);
        assert.deepEqual(names.slice(0, 5), ['ways', 'stairs', 'one_step', 'ways', 'stairs']);
      }));

    it('has a flame graph if it carries times', async () => {
      const explorer = await HeadlessExplorer.open(fixture(`logs/${name}`));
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
  const scopes = async (path) => (await outlineOf(path)).filter(({ role }) => role === 'scope');
  for (const name of RECURSION_LOGS) {
    assert.deepEqual(
      await scopes(saveLog(logText(name).replaceAll('\n', '  \n'))),
      await scopes(fixture(`logs/${name}`)),
      name,
    );
  }
});

it('an open log follows its file', async () => {
  const text = logText('control_flow.flushing.log');
  const cut = text.indexOf('\npostage begin', 100) + 1;
  const path = saveLog(text.slice(0, cut));
  const explorer = await HeadlessExplorer.open(path);
  assert.equal(explorer.lines().length, 1);
  appendFileSync(path, text.slice(cut));
  await explorer.file.status();
  await explorer.settle();
  assert.deepEqual(explorer.lines(), (await HeadlessExplorer.open(saveLog(text))).lines());
});

/** A sink that asserts that each entry goes under a known parent, at its depth, with a real time. */
function checkingSink() {
  const depthOfOwner = new Map([[ROOTS, -1]]);
  return {
    rowCount: 0,
    add(list, _seq, depth, { children, startNs }) {
      assert.equal(depth, depthOfOwner.get(list) + 1);
      assert.ok(Number.isFinite(startNs));
      assert.ok(!depthOfOwner.has(children));
      if (children !== undefined) depthOfOwner.set(children, depth);
      return ++this.rowCount;
    },
    setEnd(rowid, endNs) {
      assert.ok(rowid >= 1 && rowid <= this.rowCount);
      assert.ok(Number.isFinite(endNs));
    },
  };
}

it('a log with any damage still gives a well-formed tree', () => {
  const boxSyntax = ['├─', '└─', '│ ', '"a.ml":1:2: f', '<1ms>'];
  const flushingSyntax = [' begin "a.ml":1:2:', ' end'];
  const commonSyntax = ['\n', '(', '"', ' = ', 'BEGIN DEBUG SESSION\n'];
  const edit = fc.record({
    position: fc.nat(),
    deletedLength: fc.nat(200),
    inserted: fc.oneof(
      fc.constantFrom(...boxSyntax, ...flushingSyntax, ...commonSyntax),
      fc.string(),
    ),
  });
  const property = fc.property(
    fc.constantFrom(...LOGS.map(logText)),
    fc.array(edit, { maxLength: 30 }),
    (text, edits) => {
      for (const { position, deletedLength, inserted } of edits) {
        const at = position % (text.length + 1);
        text = text.slice(0, at) + inserted + text.slice(at + deletedLength);
      }
      const sink = checkingSink();
      parseLog(text.split('\n'), new LogTree(sink, { wrapsSessions: true }));
      assert.ok(sink.rowCount > 0);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1500 });
});
