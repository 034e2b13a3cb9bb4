import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { Comparison } from '../../src/reading/analysis/diff/comparison';
import { allDifferences, nextDifference } from '../../src/reading/analysis/diff/differences';
import { ViewedTrace } from '../../src/reading/analysis/viewed-trace';
import { writePpx } from '../support/ppx-writer';
import { fixture } from '../support/project';
import { HeadlessExplorer } from '../support/session';
import { withTrace } from '../support/tree';

const SEEDED = { seed: 1, numRuns: 60 };
const scope = (name, ...children) => ({ name, children });
const value = (name, text) => ({ name, text: String(text) });
const result = (text) => ({ name: '', text: String(text), isResult: true });
const summaryOf = ({ change, old, new: next }) => `${change.kind} ${(next ?? old).name}`;
const noTimeLimit = (work) => work();

/** Lists the differences between two trees, and checks that walking backwards finds the same. */
function differences(oldNodes, newNodes) {
  return withTrace(writePpx(oldNodes), (oldTrace) =>
    withTrace(writePpx(newNodes), (newTrace) => {
      const comparison = new Comparison(
        new ViewedTrace(oldTrace),
        new ViewedTrace(newTrace),
        {},
        noTimeLimit,
      );
      Array.from(comparison.read());
      const forwards = [...allDifferences(comparison)].map(summaryOf);
      const backwards = [];
      let difference = nextDifference(comparison, undefined, -1);
      while (difference) {
        backwards.push(summaryOf(difference));
        difference = nextDifference(comparison, difference, -1);
      }
      assert.deepEqual(backwards.reverse(), forwards);
      return forwards;
    }),
  );
}

/** Random trees. A node with `children` is a scope. One node in four has an `edit` to plant. */
const { forest } = fc.letrec((tie) => ({
  forest: fc.array(tie('node'), { maxLength: 5 }),
  node: fc.record({
    name: fc.constantFrom('f', 'g'),
    text: fc.constantFrom('1', '2'),
    from: fc.nat(1000),
    edit: fc.constantFrom('changed', 'inserted', 'deleted', ...Array(9).fill(undefined)),
    children: fc.option(tie('forest'), { nil: undefined, freq: 2, maxDepth: 4 }),
  }),
}));

/** Drops the nodes for which `convert` returns nothing, and the text of scopes. */
function mapTree(nodes, convert) {
  return nodes.flatMap((node) => {
    const converted = convert(node);
    if (!converted) return [];
    const { children, text, ...rest } = converted;
    return children ? { ...rest, children: mapTree(children, convert) } : { ...rest, text };
  });
}

const valuesIn = (nodes) =>
  nodes.flatMap((node) => (node.children ? valuesIn(node.children) : node));

/** What a comparison should find. A scope has no text to change. An edited scope counts as one. */
function plantedIn(nodes) {
  return nodes.flatMap(({ name, edit, children }) => {
    const isEdited = edit === 'changed' ? !children : edit !== undefined;
    return isEdited ? `${edit} ${name}` : plantedIn(children ?? []);
  });
}

/** What a comparison does find, between the tree before its edits and the tree after them. */
function foundIn(nodes) {
  const edited = (node) => (node.edit === 'changed' ? { ...node, text: 'new' } : node);
  return differences(
    mapTree(nodes, (node) => (node.edit === 'inserted' ? undefined : node)),
    mapTree(nodes, (node) => (node.edit === 'deleted' ? undefined : edited(node))),
  );
}

it('times do not count as differences', async () => {
  const property = fc.asyncProperty(forest, async (nodes) => {
    const lasting = (durationNs) =>
      mapTree(nodes, (node) => ({ ...node, to: node.from + durationNs }));
    assert.deepEqual(await differences(lasting(0), lasting(7)), []);
  });
  await fc.assert(property, SEEDED);
});

it('where all names differ, exactly the planted edits are found', async () => {
  const property = fc.asyncProperty(forest, async (nodes) => {
    let count = 0;
    const named = mapTree(nodes, (node) => ({ ...node, name: `n${count++}` }));
    assert.deepEqual((await foundIn(named)).sort(), plantedIn(named).sort());
  });
  await fc.assert(property, SEEDED);
});

it('one changed value is found exactly, among entries that look alike', async () => {
  const property = fc.asyncProperty(forest, fc.nat(), async (nodes, choice) => {
    const values = valuesIn(nodes);
    fc.pre(values.length > 0);
    const chosen = values[choice % values.length];
    const edited = mapTree(nodes, (node) => ({
      ...node,
      edit: node === chosen ? 'changed' : undefined,
    }));
    assert.deepEqual(await foundIn(edited), [`changed ${chosen.name}`]);
  });
  await fc.assert(property, SEEDED);
});

describe('in the explorer', () => {
  const OLD = [
    scope(
      'main',
      value('id', 17),
      scope('gone', value('x', 1), result(2)),
      scope('total', result(40)),
      value('z', 0),
    ),
    scope('last'),
  ];
  const NEW = [
    scope('first'),
    scope(
      'main',
      value('id', 23),
      scope('total', result(45)),
      scope('fresh', value('x', 2)),
      value('z', 0),
    ),
  ];

  async function comparing(request = {}, old = OLD, next = NEW) {
    const explorer = await HeadlessExplorer.open(writePpx(next), {}, null);
    explorer.request = { path: writePpx(old), ignore: '', pins: [], ...request };
    await explorer.file.compare(explorer.request);
    explorer.status = (await explorer.settle()).comparison;
    return explorer;
  }

  /** Each row's text, followed by its kind of change. */
  const marked = (explorer) =>
    explorer.lines().map((line, i) => `${line} ${explorer.rows()[i].change?.kind ?? ''}`.trimEnd());

  it('merges both runs, and marks the way to each difference', async () => {
    const explorer = await comparing();
    explorer.cursor.selected = 3;
    explorer.do({ do: 'expand', isExpanded: true });
    assert.deepEqual(marked(explorer), [
      'first inserted',
      'main holds',
      '  id = 23 changed',
      '  gone => 2 deleted',
      '    x = 1 deleted',
      '  total => 45 holds',
      '  fresh inserted',
      '    x = 2 inserted',
      '  z = 0',
      'last deleted',
    ]);
    assert.deepEqual(explorer.rows()[5].resultChange.parts, [{ path: '', old: '40', new: '45' }]);
    assert.deepEqual([explorer.status.count, explorer.status.state], [6, 'done']);
  });

  it('steps through the differences, in both directions, wrapping around', async () => {
    const explorer = await comparing();
    const steps = (step) =>
      Array.from({ length: 6 }, () => {
        explorer.do({ do: 'nextDifference', step });
        return explorer.selected;
      });
    assert.deepEqual(steps(1), ['id = 23', 'gone => 2', 'total => 45', 'fresh', 'last', 'first']);
    assert.deepEqual(steps(-1), ['last', 'fresh', 'total => 45', 'gone => 2', 'id = 23', 'first']);
  });

  it('gives addresses in the new run, and keeps the selection when the comparison ends', async () => {
    const explorer = await comparing();
    await explorer.search({ text: 'z' });
    explorer.do({ do: 'nextMatch', slot: 0, step: 1 });
    assert.equal(explorer.selected, 'z = 0');
    const address = explorer.session.addressAt(explorer.cursor.selected);
    assert.deepEqual(address, { scope: 2, positions: [3] });
    await explorer.file.compare(null);
    await explorer.settle();
    assert.equal(explorer.selected, 'z = 0');
    assert.deepEqual(
      marked(explorer),
      (await HeadlessExplorer.open(writePpx(NEW), {}, null)).lines(),
    );
  });

  it('skips what is ignored, and keeps the comparison when a pattern is not valid', async () => {
    const explorer = await comparing({ ignore: 'id = \\d+' }, OLD.slice(0, 1), NEW.slice(1));
    await assert.rejects(explorer.file.compare({ ...explorer.request, ignore: '(' }), /not valid/);
    await explorer.settle();
    explorer.do({ do: 'firstDivergence' });
    assert.equal(explorer.selected, 'gone => 2');
  });

  it('compares the scopes that are pinned together', async () => {
    const explorer = await comparing();
    const scopesOf = (name) =>
      explorer.session.comparedScopesAt(explorer.rows().findIndex((row) => row.name === name));
    await explorer.file.compare({
      ...explorer.request,
      pins: [[scopesOf('gone').old, scopesOf('fresh').new]],
    });
    await explorer.settle();
    assert.deepEqual(marked(explorer).slice(3, 7), [
      '  total => 45 inserted',
      '  fresh changed',
      '    x = 2 changed',
      '    2 deleted',
    ]);
  });

  it("finds ppx_minidebug's previous run, and the first divergence from it", async () => {
    const explorer = await HeadlessExplorer.open(fixture('ppx/3.1.0/sort_diff/sort_diff_2.db'));
    await explorer.file.compare({ ignore: '', pins: [] });
    assert.equal((await explorer.settle()).comparison.name, 'sort_diff_1.db');
    explorer.do({ do: 'firstDivergence' });
    assert.equal(explorer.selected, 'items = (5 2 8 7 9 4)');
  });
});
