import assert from 'node:assert/strict';
import { it } from 'node:test';
import { metaPathOf, nthTracePath, parseTraceName } from '../../src/common/runs/trace-name';

for (const [name, stem, runNumber, traceNumber, isMeta = false] of [
  ['app_3.db', 'app', 3, 1],
  ['app_3.2.db', 'app', 3, 2],
  ['my_app_1_12.db', 'my_app_1', 12, 1],
  ['v1.2_7.db', 'v1.2', 7, 1],
  ['out.db', 'out', undefined, 1],
  ['app_meta.db', 'app', undefined, 1, true],
]) {
  it(`takes ${name} apart`, () => {
    assert.deepEqual(parseTraceName(name), { stem, runNumber, traceNumber, isMeta });
  });
}

it('a rollback journal does not have the name of a trace', () => {
  assert.equal(parseTraceName('app_3.db-journal'), undefined);
});

it("names a run's further traces, and ppx_minidebug's list of runs", () => {
  assert.equal(nthTracePath('app_3.db', 1), 'app_3.db');
  assert.equal(nthTracePath('app_3.db', 2), 'app_3.2.db');
  assert.equal(nthTracePath('a.b/out', 2), 'a.b/out.2');
  assert.equal(metaPathOf('logs/app_3.db'), 'logs/app_meta.db');
});
