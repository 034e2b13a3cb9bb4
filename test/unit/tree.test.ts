import assert from 'node:assert/strict';
import { copyFileSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { it } from 'node:test';
import fc from 'fast-check';
import { Database } from 'node-sqlite3-wasm';
import { writePpx } from '../support/ppx-writer';
import { fixture, Project } from '../support/project';
import { HeadlessExplorer } from '../support/session';

/** Runs a program, and returns the path of its trace. */
function record(source, ...flags) {
  const project = new Project({ 'a.ts': `import { log } from 'typetrace';\n${source}` });
  project.run([...flags, '--out', 't.db', 'a.ts']);
  return project.path('t.db');
}

/** Random trees, in which some scopes and some values match a search for `hit`. */
const { nodes } = fc.letrec((tie) => ({
  nodes: fc.array(
    fc.oneof(
      { maxDepth: 4 },
      fc.record({ name: fc.constant('v'), text: fc.constantFrom('a', 'b', 'hit') }),
      fc.record({ name: fc.constantFrom('f', 'hit'), children: tie('nodes') }),
    ),
    { maxLength: 4 },
  ),
}));

/** A simple model of the outline: the rows that should be shown, each with its node. */
function visible(siblings, options, depth = 0) {
  const isHit = (node) => node.name === 'hit' || node.text === 'hit';
  const leadsToHit = (node) => isHit(node) || (node.children?.some(leadsToHit) ?? false);
  const isPruned = options.prune && (depth === 0 || siblings.some(leadsToHit));
  return siblings
    .filter((node) => (!options.compact || node.children) && (!isPruned || leadsToHit(node)))
    .flatMap((node) => [
      { node, line: '  '.repeat(depth) + (node.children ? node.name : `v = ${node.text}`) },
      ...(node.isOpen ? visible(node.children, options, depth + 1) : []),
    ]);
}

it('rows agree with a plain model, whatever is unfolded and filtered', async () => {
  const options = fc.record({ compact: fc.boolean(), prune: fc.boolean() });
  const property = fc.asyncProperty(
    nodes,
    options,
    fc.array(fc.nat()),
    async (tree, chosen, clicks) => {
      const roots = structuredClone(tree);
      const explorer = await HeadlessExplorer.open(writePpx(roots));
      await explorer.search({ text: 'hit' });
      explorer.set(chosen);
      explorer.do({ do: 'expandToDepth', depth: 0 });
      for (const click of clicks) {
        const rows = visible(roots, chosen);
        const { node } = rows[click % rows.length] ?? {};
        if (!node?.children) continue;
        explorer.cursor.selected = click % rows.length;
        node.isOpen = !node.isOpen;
        explorer.do({ do: 'expand', isExpanded: node.isOpen });
        assert.equal(explorer.cursor.selected, click % rows.length);
      }
      const all = explorer.rows();
      assert.deepEqual(
        explorer.lines(),
        visible(roots, chosen).map(({ line }) => line),
      );
      for (const row of all) {
        assert.equal(
          row.parent,
          all.findLastIndex(({ index, depth }) => index < row.index && depth < row.depth),
        );
        assert.deepEqual(explorer.rows(row.index, 1), [row]);
      }
      explorer.session.close();
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 80 });
});

it('next match and previous match visit every match in tree order, and wrap around', async () => {
  const property = fc.asyncProperty(nodes, fc.constantFrom(1, -1), async (roots, step) => {
    const explorer = await HeadlessExplorer.open(writePpx(roots));
    const { count } = await explorer.search({ text: 'hit' });
    explorer.do({ do: 'expandToDepth', depth: 9 });
    const hits = explorer
      .rows()
      .filter((row) => row.name === 'hit' || row.text === 'hit')
      .map(({ index }) => index);
    assert.equal(count, hits.length);
    const stepCount = hits.length === 0 ? 0 : hits.length + 1;
    for (let i = 0; i < stepCount; i++) {
      const from = explorer.cursor.selected;
      explorer.do({ do: 'nextMatch', slot: 0, step });
      const next =
        step > 0
          ? (hits.find((hit) => hit > from) ?? hits[0])
          : (hits.findLast((hit) => hit < from) ?? hits.at(-1));
      assert.equal(explorer.cursor.selected, next);
    }
    explorer.session.close();
  });
  await fc.assert(property, { seed: 5, numRuns: 80 });
});

it('a trace that is 100,000 scopes deep can be searched, unfolded and profiled', async () => {
  const explorer = await HeadlessExplorer.open(
    record(`
      /** @trace */
      function hop(left: number): void { left ? queueMicrotask(() => hop(left - 1)) : log('bottom'); }
      hop(99_999);`),
  );
  await explorer.search({ text: 'bottom' });
  explorer.do({ do: 'nextMatch', slot: 0, step: 1 });
  assert.equal(explorer.rows(explorer.cursor.selected, 1)[0].depth, 100_000);
  explorer.set({ compact: true });
  assert.equal(explorer.cursor.selected, 99_999);
  assert.match((await explorer.flame({ order: 'leftHeavy' })).note, /Not drawn: 99744 scopes/);
});

it('a search skips what was discarded or not kept', async () => {
  const source = `
    /** @trace */
    function f(n: number): void { log('needle'); log.discardIf(n === 9); }
    /** @trace */
    function main(): void { for (let n = 0; n < 10; n++) f(n); }
    main();`;
  const keepingAll = await HeadlessExplorer.open(record(source));
  assert.equal((await keepingAll.search({ text: 'needle' })).count, 9);

  const explorer = await HeadlessExplorer.open(record(source, '--keep-last', '3'));
  assert.equal((await explorer.search({ text: 'needle' })).count, 3);
  explorer.do({ do: 'nextMatch', slot: 0, step: 1 });
  assert.deepEqual(explorer.lines().slice(1, 5), [
    '  … 6 earlier entries not kept',
    '  f',
    '    n = 6',
    '    needle',
  ]);
});

it('finds a part of a large value, and a result that has no row', async () => {
  const explorer = await HeadlessExplorer.open(
    record(`
      /** @trace */
      function f(big: object): string { return 'needle'; }
      f({ padding: 'x'.repeat(90), inner: { more: 'y'.repeat(90), key: 'needle' } });
      f({});`),
  );
  assert.equal((await explorer.search({ text: 'needle' })).count, 3);
  const stops = Array.from({ length: 4 }, () => {
    explorer.do({ do: 'nextMatch', slot: 0, step: 1 });
    return [explorer.cursor.selected, explorer.selected];
  });
  assert.deepEqual(stops, [
    [5, 'key = "needle"'],
    [0, 'f => "needle"'],
    [6, 'f => "needle"'],
    [5, 'key = "needle"'],
  ]);
  assert.equal((await explorer.search({ text: 'f => "nee' })).count, 2);
});

it('searches by time, exception and location, and a quiet path stops the highlight', async () => {
  const leaf = {
    name: 'leaf',
    from: 2,
    to: 3,
    children: [{ name: '<exception>', text: 'Oops', from: 3 }],
  };
  const explorer = await HeadlessExplorer.open(
    writePpx([
      {
        name: 'top',
        from: 0,
        to: 100,
        children: [{ name: 'quiet', from: 1, to: 50, children: [leaf] }],
      },
    ]),
  );
  assert.equal((await explorer.search({ slowerThanNs: 10 })).count, 2);
  assert.equal((await explorer.search({ slowerThanNs: 10, text: '^T', isRegex: true })).count, 0);
  assert.equal((await explorer.search({ threw: true, quietPath: '^qui' })).count, 1);
  assert.deepEqual(
    explorer.rows().map((row) => row.holdsException),
    [true],
  );
  explorer.do({ do: 'nextMatch', slot: 0, step: 1 });
  assert.deepEqual(
    explorer.rows().map(({ paths, matches }) => [paths, matches]),
    [
      [0, 0],
      [0, 0],
      [1, 0],
      [0, 1],
    ],
  );

  const unicode = await HeadlessExplorer.open(fixture('ppx/3.1.0/unicode/unicode_1.db'));
  assert.equal((await unicode.search({ text: 'unicode.ml:22:' })).count, 3);
  assert.equal((await unicode.search({ text: 'zoë' })).count, 3);
});

it('a bad or catastrophic regular expression is an error, and other searches go on', async () => {
  const explorer = await HeadlessExplorer.open(
    writePpx([{ name: 'v', text: `${'a'.repeat(60)}!` }]),
  );
  assert.match(
    (await explorer.search({ text: '(', isRegex: true })).error,
    /Invalid regular expression/,
  );
  assert.match((await explorer.search({ text: '^(a+)+$', isRegex: true })).error, /takes too long/);
  assert.equal((await explorer.search({ text: 'a!' }, 1)).count, 1);
  assert.equal(explorer.rows()[0].matches, 2);
});

it('a cycle, a dangling id and an absurd id are shown as damage, and cause no endless loop', async () => {
  const inner = {
    name: 'inner',
    children: [
      { name: 'back', children: [] },
      { name: 'v', text: 'lost' },
    ],
  };
  const explorer = await HeadlessExplorer.open(
    writePpx(
      [
        { name: 'outer', children: [inner] },
        { name: 'far', children: [] },
      ],
      `UPDATE entries SET child_scope_id = 1 WHERE child_scope_id = 3;
       UPDATE entries SET child_scope_id = 9e18, elapsed_end_ns = -9e18 WHERE child_scope_id = 4;
       DELETE FROM value_atoms WHERE value_content = 'lost'`,
    ),
  );
  explorer.do({ do: 'expandToDepth', depth: 99 });
  assert.match(
    explorer.lines().join('|'),
    /^outer\| {2}inner\| {4}back contains itself\| {4}v = <damaged: value \d+ is missing>\|far$/,
  );
  assert.equal((await explorer.search({ text: '.', isRegex: true })).count, 4);
  for (let i = 0; i < 6; i++) {
    assert.equal(explorer.do({ do: 'nextMatch', slot: 0, step: -1 }).note, undefined);
  }
  assert.ok((await explorer.flame()).bars.length > 0);
  assert.ok(explorer.session.status().damage);
});

it('an id that is not a whole number does not crash the profile', async () => {
  const tree = [{ name: 'outer', children: [{ name: 'inner', children: [] }] }];
  const explorer = await HeadlessExplorer.open(
    writePpx(tree, 'UPDATE entries SET child_scope_id = 1.5'),
  );
  await explorer.flame();
  assert.equal(explorer.session.status().bug, undefined);
});

it('a bad block and an absurd count spoil only their own rows', async () => {
  const file = record('for (let i = 0; i < 13_000; i++) log(i);');
  const db = new Database(file);
  db.exec(
    "UPDATE entry_blocks SET data = x'ff' WHERE id = 1; UPDATE late_children SET children = 1e15 WHERE block = 3",
  );
  db.close();
  const explorer = await HeadlessExplorer.open(file);
  assert.deepEqual(
    explorer.rows(4095, 2).map(({ text }) => text),
    ['4095', 'Cannot be read: a block ends too soon'],
  );
  assert.equal(explorer.rows(8192, 1)[0].text, '8192');
  assert.equal((await explorer.search({ text: '^(1|5000|9000)$', isRegex: true })).count, 2);
  explorer.set({ prune: true });
  assert.deepEqual(explorer.lines(), ['1', '9000']);
});

it('random damage never makes a request fail once the file has opened', async () => {
  const files = ['native/format-1.db', 'ppx/3.1.0/exceptions/exceptions_1.db'].map((name) =>
    readFileSync(fixture(name)),
  );
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), {
    minLength: 20,
    maxLength: 60,
    size: 'max',
  });
  let opened = 0;
  const property = fc.asyncProperty(fc.constantFrom(...files), changes, async (bytes, damage) => {
    const copy = Buffer.from(bytes);
    // The first page has the header and the schema, without which the file would not open.
    for (const [offset, value] of damage) copy[4096 + (offset % (copy.length - 4096))] = value;
    const file = new Project().write('t_1.db', copy);
    const explorer = await HeadlessExplorer.open(file).catch((error) =>
      assert.equal(error.name, 'InputError'),
    );
    if (!explorer) return;
    opened++;
    explorer.do({ do: 'expandToDepth', depth: 9 });
    await explorer.search({ text: 'e' });
    explorer.do({ do: 'nextMatch', slot: 0, step: -1 });
    for (const { index } of explorer.rows()) explorer.session.details(index);
    for (const order of ['time', 'leftHeavy']) await explorer.flame({ order });
    assert.equal(explorer.session.status().bug, undefined);
    explorer.session.close();
    rmSync(file);
  });
  await fc.assert(property, { seed: 6, numRuns: 150, endOnFailure: true });
  assert.ok(opened > 100);
});

it('keeps its place as the file grows, and notices its being replaced or deleted', async () => {
  const value = (text) => ({ name: 'v', text });
  const file = writePpx([
    { name: 'a', children: [value('1')] },
    { name: 'b', children: [value('2')] },
  ]);
  const explorer = await HeadlessExplorer.open(file, {}, [
    [0, 0],
    [0, 1],
  ]);
  explorer.cursor = { topRow: 2, selected: 3 };
  const db = new Database(file);
  db.exec(
    'INSERT INTO entries SELECT scope_id, 9, NULL, 0, message_value_id, NULL, data_value_id, NULL, 0, 0, 0, 1, entry_type FROM entries WHERE scope_id = 1',
  );
  db.close();
  assert.equal((await explorer.file.status()).wasReplaced, false);
  await explorer.settle();
  assert.deepEqual([explorer.cursor, explorer.selected], [{ topRow: 3, selected: 4 }, 'v = 2']);

  renameSync(file, `${file}.old`);
  assert.equal((await explorer.file.status()).isDeleted, true);
  assert.equal(explorer.lines().length, 5);
  copyFileSync(fixture('native/format-1.db'), file);
  const { wasReplaced, isDeleted, run } = await explorer.file.status();
  assert.deepEqual([wasReplaced, isDeleted, run.format], [true, false, 'typetrace']);
});
