// What the explorer shows of arguments, writes, output, stacks and objects, through `Session`.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { before, describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasSourceFile } from '../../src/common/model/stack-frames';
import { shortenValue } from '../../src/common/model/shorten-value';
import { whyNoOutput } from '../../webview/lists/no-output';
import { phrasesOfPart, plainText } from '../../webview/text/entry-phrases';
import { phrasesOfRow } from '../../webview/tree/row-text';
import { fixture, Project } from '../support/project';
import { HeadlessExplorer } from '../support/session';

const OUTPUT = { of: 'output' };
const MANY_LINES = 6000;

const SOURCE = `import { log } from 'typetrace';
/** @trace */ function add(item: object, count: number): number { return count; }
/** @trace */ function gap<A, B>(first, second: Map<A, B> | number, third: number) {}
/** @trace */ function pattern({ a, b }: any, c: number) {}
/** @trace */ function loop(xs: number[] /* (, */) { for (const x: number of xs); }
/** @trace */ function caught() { try { null.x; } catch (error: unknown) {} }
/** @trace types */ function typed(grid: Float32Array): void {}
/** @trace track */ function turns() { for (const [i, s] of ['a'].entries()); }
class Box { n = 0; /** @trace */ put(list: object[]) { this.n++; list.push(this); } }
/** @trace */ function hot(n: number) { let sum: number = 0; for (let i = 0; i < n; i++) sum += i; }
/** @trace */ function dropped() { console.info('dropped'); log.discardIf(true); }
/** @trace */ function print() {
  console.error('\\x1b[31mred\\x1b[0m'); console.table([{ a: 1 }]);
  for (let i = 0; i < ${MANY_LINES}; i++) console.log('line', i);
}
add({ sku: 's0', description: 'long enough to be cut' }, 2);
gap(1, 2, 3); pattern({ a: 1, b: 2 }, 3); loop([7, 8]); caught(); typed(new Float32Array(3)); turns();
const list = [];
new Box().put(list);
add({ list }, 1); add([...list], 0);
/** @trace */ function flip(xs: object[]) { xs.reverse(); } flip([{}, { long: 'x'.repeat(99) }]); hot(50); hot(1000); dropped(); print();
throw new Error('the end');
`;

const textOf = (row) => plainText(phrasesOfRow(row));
const rowTexts = (explorer) => explorer.rows().map(textOf);

function select(explorer, pattern) {
  const row = explorer.rows().find((candidate) => pattern.test(textOf(candidate)));
  assert.ok(row, `no row matches ${pattern}`);
  explorer.cursor.selected = row.index;
  return row.index;
}

function expand(explorer, pattern) {
  select(explorer, pattern);
  explorer.do({ do: 'expand', isExpanded: true });
}

/** The first request starts the list. */
async function linesOf(explorer, subject, first = 0, count = 100) {
  explorer.session.lines(subject, first, count);
  await explorer.settle();
  return explorer.session.lines(subject, first, count);
}

function goToLine(explorer, subject, line) {
  const { address } = explorer.session.lineTarget(subject, line);
  explorer.do({ do: 'reveal', address });
  return explorer.rows(explorer.cursor.selected, 1)[0];
}

describe('a trace of format 3', () => {
  const project = new Project({ 'a.ts': SOURCE });
  const open = () => HeadlessExplorer.open(project.path('t.db'));
  before(() => assert.equal(project.typetrace(['run', '--out', 't.db', 'a.ts']).status, 1));

  it('shows arguments by their place only where the place is right', async () => {
    const explorer = await open();
    expand(explorer, /^turns/);
    expand(explorer, /^for/);
    const texts = rowTexts(explorer);
    assert.deepEqual(texts.slice(0, 6), [
      'add({ sku: "s0", … }, 2) => 2',
      'gap(second = 2, third = 3)',
      'pattern(a = 1, b = 2, c = 3)',
      'loop([7, 8])',
      'caught',
      'typed((float32)[3]): void',
    ]);
    assert.equal(texts[8], 'iteration i = 0, s = "a"');
    assert.equal(texts[9], 'Box.put([])');
  });

  it('shows writes with the count of those not kept, and what a call changed', async () => {
    const explorer = await open();
    expand(explorer, /^hot\(1000/);
    expand(explorer, /^Box\.put/);
    expand(explorer, /^flip/);
    const texts = rowTexts(explorer);
    for (const text of [
      'this.n = 1',
      'this changed: .n 0 → 1',
      'list changed: [0] added Box { n: 1 }',
      'xs changed: [0] moved here from [1], [1] moved here from [0]',
      'sum = 499500 (899 earlier writes not kept)',
    ]) {
      assert.ok(texts.includes(text), text);
    }
  });

  it("lists a site's writes once in a scope's details, and says what it leaves out", async () => {
    const explorer = await open();
    const detailsOf = (pattern) => explorer.session.details(select(explorer, pattern));
    const partsOf = (pattern) => detailsOf(pattern).parts.map((p) => plainText(phrasesOfPart(p)));
    assert.deepEqual(partsOf(/^hot\(50/), ['n = 50', 'sum = 1225 (last of 50 writes)']);
    assert.deepEqual(partsOf(/^hot\(1000/), ['n = 1000', 'sum = 499500 (last of 1000 writes)']);
    assert.match(partsOf(/^print/)[1], /^console.table: \n┌.*\n│ \(index\) │/);
    assert.match(detailsOf(/^print/).note, /leaves out 5802 entries/);
  });

  it('lists all output in order, and goes from a line to its call', async () => {
    const explorer = await open();
    const { lines, total } = await linesOf(explorer, OUTPUT, 0, 4);
    assert.equal(total, MANY_LINES + 4);
    assert.deepEqual(
      lines.map(({ level, text, caller }) => [level, text, caller]),
      [
        ['info', 'dropped', ''],
        ['error', 'red', 'print'],
        ['log', '(index) │ a ↵ 0 │ 1', 'print'],
        ['log', 'line 0', 'print'],
      ],
    );
    // These lines lie in two blocks of the file.
    const middle = explorer.session.lines(OUTPUT, 3700, 400).lines;
    assert.deepEqual(
      middle.map(({ text }) => text),
      Array.from({ length: 400 }, (_, i) => `line ${3697 + i}`),
    );

    const row = goToLine(explorer, OUTPUT, 5003);
    assert.equal(textOf(row), 'console.log: line 5000');
    assert.equal(explorer.rows(row.parent, 1)[0].name, 'print');
    assert.match(explorer.session.lineTarget(OUTPUT, 0).note, /discardIf/);
  });

  it('ends the output with an uncaught error, whose stack leads to the source', async () => {
    const explorer = await open();
    const { lines } = await linesOf(explorer, OUTPUT, 'end', 1);
    const row = goToLine(explorer, OUTPUT, lines[0].index);
    assert.equal(textOf(row), 'uncaught exception: Error: the end');
    const [{ stack }] = explorer.session.details(row.index).parts;
    const linked = stack.filter(hasSourceFile).map(({ path, line }) => `${path}:${line}`);
    assert.equal(linked[0], 'a.ts:22');
    assert.ok(!linked.some((place) => place.startsWith('node:')));
    assert.equal(explorer.session.locationAt(row.index).startLine, 22);
  });

  it('finds an object inside other values and as the target of a write, but not its copy', async () => {
    const explorer = await open();
    const { session } = explorer;
    const appearances = async ({ identity }) => {
      const { lines } = await linesOf(explorer, { of: 'object', identity });
      return lines.map(({ role, name }) => `${role} ${name}`);
    };
    expand(explorer, /^Box\.put/);
    const changed = select(explorer, /^list changed/);
    const [list, box] = session.details(changed).objects;
    assert.deepEqual(session.objectAt(changed), list);
    assert.deepEqual(await appearances(list), ['value list', 'mutation list', 'value item.list']);
    assert.deepEqual(session.appearanceAt(list.identity, changed), { index: 1, total: 3 });

    assert.equal(box.name, 'list[0]');
    assert.equal(session.objectAt(select(explorer, /^this\.n = /)).identity, box.identity);
    assert.deepEqual(await appearances(box), [
      'value this',
      'write this.n',
      'mutation this',
      'value list[0]',
      'value item.list[0]',
      'value item[0]',
    ]);
    const row = goToLine(explorer, { of: 'object', identity: box.identity }, 4);
    assert.equal(textOf(row), 'item = { list: [Box { n: 1 }] }');
  });
});

it('the Output list follows a running program', { timeout: 120_000 }, async ({ signal }) => {
  const project = new Project({
    'a.ts': `/** @trace */ async function serve() {
      for await (const count of process.stdin) for (let i = 0; i < +count; i++) console.log(i, 'of', +count);
    }
    serve();`,
  });
  const program = project.start(['--out', 't.db', 'a.ts']);
  const closed = once(program, 'close');
  program.stdout.resume();
  try {
    program.stdin.write('2');
    await once(program.stdout, 'data');
    assert.ok(existsSync(project.path('t.db')));
    const explorer = await HeadlessExplorer.open(project.path('t.db'));
    const lastLineOnceThereAre = async (total) => {
      for (;;) {
        await explorer.file.status();
        const window = await linesOf(explorer, OUTPUT, 'end', 1);
        if (window.total >= total) return [window.total, window.lines[0].text];
        await sleep(20, undefined, { signal });
      }
    };
    assert.deepEqual(await lastLineOnceThereAre(2), [2, '1 of 2']);
    program.stdin.write('5000');
    assert.deepEqual(await lastLineOnceThereAre(5002), [5002, '4999 of 5000']);
  } finally {
    program.stdin.end();
    await closed;
  }
});

it('the details say so if the budget has cut a value, and only then', async () => {
  const project = new Project({
    'a.ts': `/** @trace */ function visit(i: number, graph: object) {}
    const graph = { nodes: Array.from({ length: 50 }, (_, id) => ({ id, edges: [{ to: id }] })) };
    for (let i = 0; i < 60; i++) visit(i, graph);`,
  });
  project.typetrace(['run', '--out', 't.db', '--value-budget', '500', 'a.ts']);
  const explorer = await HeadlessExplorer.open(project.path('t.db'));
  const isCutAt = (pattern) => explorer.session.details(select(explorer, pattern)).isOverBudget;
  assert.deepEqual([/^visit\(0,/, /^visit\(59,/].map(isCutAt), [false, true]);
  expand(explorer, /^visit\(59,/);
  assert.deepEqual([/^i = 59/, /^graph = .*over budget/].map(isCutAt), [false, true]);
});

it('older formats show their arguments, and say why they have no output', async () => {
  const samples = [
    ['native/format-1.db', /^values\(Map\(1\) \{ "key".*, <redacted>\): Set<number> => /, /older/],
    ['native/format-2.db', /^values\(Map\(1\) \{ "key".*, <redacted>\): Set<number> => /, /older/],
    ['ppx/3.1.0/control_flow/control_flow_1.db', /^<for k> k = 2$/, /ppx_minidebug/],
    ['ppx/3.1.0/control_flow/control_flow_1.db', /^sum_odd_squares\(limit = 4\) => 10$/, /ppx/],
    ['ppx/3.1.0/control_flow/control_flow_1.db', /^<match -- branch 2> Box kg$/, /ppx/],
  ];
  for (const [file, row, reason] of samples) {
    const explorer = await HeadlessExplorer.open(fixture(file));
    explorer.do({ do: 'expandToDepth', depth: 3 });
    select(explorer, row);
    assert.deepEqual(await linesOf(explorer, OUTPUT), { lines: [], total: 0, progress: 1 });
    assert.match(whyNoOutput(explorer.session.status().run, false), reason);
  }
});

it('a long value is cut after a whole item, and its brackets are closed', () => {
  const shortened = {
    '[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]': '[1, 2, 3, 4, 5, 6, …]',
    'Cart { a: [{ b: 1, c: 2, d: 3 }], e: 4 }': 'Cart { a: [{ b: 1, … }] }',
    '{ text: "commas, and ] in a long string" }': '{ text: "commas, an…" }',
    '"only a string, but a long one"': '"only a string, but…"',
    '{ nodes: [… 80 over budget] }': '{ nodes: […] }',
    '{ short: "enough" }': '{ short: "enough" }',
  };
  for (const [text, expected] of Object.entries(shortened)) {
    assert.equal(shortenValue(text, 20), expected);
  }
});
