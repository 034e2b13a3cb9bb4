import assert from 'node:assert/strict';
import { Cases } from '../support/cases';
import { generatePrograms } from '../support/generated-programs';
import { childrenOf, walk, withTrace } from '../support/tree';

const SEED = Number(process.env.SEED ?? 20261220);
const COUNT = Number(process.env.PROGRAMS ?? 25);

/** Every call lies under the call that made it, and every scope has ended. */
function checkTrace(path) {
  return withTrace(path, (trace) => {
    const isCall = ({ role, name }) => role === 'scope' && /^f\d$/.test(name);
    const argument = (call, name) =>
      childrenOf(trace, call.children).find((child) => child.name === name).text;
    let calls = 0;
    for (const { entry, above } of walk(trace)) {
      assert.notEqual(entry.outcome, 'unfinished');
      if (!isCall(entry)) continue;
      const caller = above.findLast(isCall);
      assert.equal(argument(entry, 'caller'), caller ? argument(caller, 'id') : '0');
      calls++;
    }
    assert.ok(calls >= 3);
  });
}

const cases = new Cases();
generatePrograms(SEED, COUNT).forEach((source, i) =>
  cases.behavesAlike(`generated program ${i} of seed ${SEED}`, source, {
    words: i % 3 === 2 ? 'debug all' : 'track all',
    checkTrace,
  }),
);
