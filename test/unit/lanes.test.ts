import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { ROOTS } from '../../src/common/model/ids';
import {
  EXPLORER_LIMITS,
  LaneLayout,
  MAX_LANES,
  NO_LIMITS,
} from '../../src/reading/analysis/profile/lanes';

const SEEDED = { seed: 1, numRuns: 300 };

/**
 * Scopes in order of their start, as in a trace. A scope's parent is any of the last few scopes, so
 * a child may overlap its siblings, outlast its parent, or begin after its parent has ended.
 */
const scopeLists = fc
  .array(
    fc.record({
      delayNs: fc.nat(3),
      durationNs: fc.oneof(fc.nat(3), fc.nat(60), fc.constant(Infinity)),
      parentDistance: fc.integer({ min: 1, max: 4 }),
    }),
    { maxLength: 60, size: 'max' },
  )
  .map((choices) => {
    let fromNs = 0;
    return choices.map(({ delayNs, durationNs, parentDistance }, i) => {
      fromNs += delayNs;
      const id = i + 1;
      return {
        id,
        parent: Math.max(ROOTS, id - parentDistance),
        fromNs,
        toNs: fromNs + durationNs,
      };
    });
  });

const smallLimits = fc.record({
  maxDepth: fc.integer({ min: 1, max: 3 }),
  maxLanes: fc.integer({ min: 1, max: 6 }),
});

/** Adds a `lane` and a `depth` to each scope. A scope that gets no place has neither. */
function placeAll(layout, scopes) {
  return scopes.map((scope) => {
    const placement = layout.place(scope.id, scope.parent, scope.fromNs, scope.toNs);
    return { ...scope, lane: placement?.lane, depth: placement?.depth };
  });
}

/**
 * In each lane, no two scopes of one depth overlap, and a nested scope is inside its own parent.
 */
function assertNested(placed) {
  for (const scope of placed) {
    const lane = placed.filter((other) => other.lane === scope.lane);
    const overlapping = lane.filter(
      (other) => other.id < scope.id && other.depth === scope.depth && other.toNs > scope.fromNs,
    );
    assert.deepEqual(overlapping, []);
    if (scope.depth === 0) continue;
    const parent = lane.find(({ id }) => id === scope.parent);
    assert.equal(parent?.depth, scope.depth - 1);
    assert.ok(scope.toNs <= parent.toNs);
  }
}

/** `count` top-level scopes that all run from `fromNs` to `toNs`. */
function concurrent(count, { firstId = 1, fromNs = 0, toNs = 10 } = {}) {
  return Array.from({ length: count }, (_, i) => ({
    id: firstId + i,
    parent: ROOTS,
    fromNs,
    toNs,
  }));
}

it('without limits, every scope gets a place, and the scopes in a lane nest', () => {
  const property = fc.property(scopeLists, (scopes) => {
    const placed = placeAll(new LaneLayout(NO_LIMITS), scopes);
    assert.ok(placed.every(({ lane }) => lane !== undefined));
    assertNested(placed);
  });
  fc.assert(property, SEEDED);
});

it('a program with no concurrency needs one lane', () => {
  const scopes = [
    { id: 1, parent: ROOTS, fromNs: 0, toNs: 9 },
    { id: 2, parent: 1, fromNs: 0, toNs: 5 },
    { id: 3, parent: 2, fromNs: 1, toNs: 5 },
    { id: 4, parent: 1, fromNs: 5, toNs: 9 },
    // This takes no time, and begins just as its parent ends.
    { id: 5, parent: 1, fromNs: 9, toNs: 9 },
    { id: 6, parent: ROOTS, fromNs: 9, toNs: 12 },
  ];
  const places = placeAll(new LaneLayout(EXPLORER_LIMITS), scopes).map(
    ({ lane, depth }) => `${lane}.${depth}`,
  );
  assert.deepEqual(places, ['0.0', '0.1', '0.2', '0.1', '0.1', '0.0']);
});

it('a layout that starts from a snapshot places the remaining scopes as the original does', () => {
  const anyLimits = fc.oneof(smallLimits, fc.constant(EXPLORER_LIMITS));
  const property = fc.property(scopeLists, anyLimits, fc.nat(), (scopes, limits, choice) => {
    const cut = choice % (scopes.length + 1);
    const original = new LaneLayout(limits);
    placeAll(original, scopes.slice(0, cut));
    const snapshot = original.snapshot();
    const remaining = scopes.slice(cut);
    const expected = placeAll(original, remaining);
    assert.deepEqual(placeAll(new LaneLayout(limits, snapshot), remaining), expected);
    // The timeline replays one snapshot many times.
    assert.deepEqual(placeAll(new LaneLayout(limits, snapshot), remaining), expected);
  });
  fc.assert(property, SEEDED);
});

it('no scope is placed beyond the limits, and the scopes that are placed still nest', () => {
  const property = fc.property(scopeLists, smallLimits, (scopes, limits) => {
    const placed = placeAll(new LaneLayout(limits), scopes).filter(
      ({ lane }) => lane !== undefined,
    );
    assert.equal(placed[0]?.id, scopes[0]?.id);
    for (const { lane, depth } of placed) {
      assert.ok(lane < limits.maxLanes, `lane ${lane}`);
      assert.ok(depth < limits.maxDepth, `depth ${depth}`);
    }
    assertNested(placed);
  });
  fc.assert(property, SEEDED);
});

it('the descendants of a scope that is too deep do not get a lane of their own', () => {
  const chain = [1, 2, 3, 4].map((id) => ({ id, parent: id - 1, fromNs: id, toNs: 10 - id }));
  const placed = placeAll(new LaneLayout({ maxDepth: 2, maxLanes: 5 }), chain);
  assert.deepEqual(
    placed.map(({ depth }) => depth),
    [0, 1, undefined, undefined],
  );
});

it("the explorer's limits leave out the scopes beyond its last lane", () => {
  const placed = placeAll(new LaneLayout(EXPLORER_LIMITS), concurrent(MAX_LANES + 2));
  assert.deepEqual(
    placed.slice(-3).map(({ lane }) => lane),
    [MAX_LANES - 1, undefined, undefined],
  );
});

it("without limits there can be more lanes than the explorer's, and they are reused", () => {
  const count = 3 * MAX_LANES;
  const firstWave = concurrent(count);
  const children = firstWave.map(({ id }) => ({ id: count + id, parent: id, fromNs: 1, toNs: 9 }));
  const secondWave = concurrent(count, { firstId: 2 * count + 1, fromNs: 10, toNs: 20 });
  const placed = placeAll(new LaneLayout(NO_LIMITS), [...firstWave, ...children, ...secondWave]);
  assertNested(placed);
  assert.equal(new Set(placed.map(({ lane }) => lane)).size, count);
});
