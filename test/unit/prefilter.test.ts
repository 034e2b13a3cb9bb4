import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { numberPrefilter } from '../../src/reading/analysis/search/number-prefilter';
import { escapeRegExp } from '../../src/common/model/text';
import { fixture } from '../support/project';
import { HeadlessExplorer } from '../support/session';

it('a number passes the prefilter for every piece of its own text', () => {
  const numbers = fc.oneof(
    fc.integer(),
    fc.maxSafeInteger(),
    fc.double(),
    fc.constantFrom(0, -0, 1000, NaN),
  );
  const property = fc.property(numbers, fc.nat(), fc.nat(), (number, from, length) => {
    const text = Object.is(number, -0) ? '-0' : String(number);
    const start = from % text.length;
    const piece = text.slice(start, start + 1 + (length % 12));
    assert.ok(numberPrefilter(piece)(number));
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

it('a whole number that lacks the digits fails the prefilter', () => {
  assert.deepEqual([4507, 457, 45].map(numberPrefilter('07')), [true, false, false]);
});

const TEXTS_BY_FIXTURE = {
  'native/format-2.db': ['49', 'NaN', 'rangeerror', 'undefined', 'format-2.ts:22', 'float32', '-0'],
  'ppx/3.1.0/boxify/boxify_1.db': ['wheel', 'boxify.ml:13', 'scene', '20'],
  'ppx/3.1.0/unicode/unicode_1.db': ['ë', 'e'],
};

for (const [name, texts] of Object.entries(TEXTS_BY_FIXTURE)) {
  it(`in ${name}, plain text with its prefilter finds as much as a regular expression`, async () => {
    const explorer = await HeadlessExplorer.open(fixture(name));
    for (const text of texts) {
      const { count } = await explorer.search({ text: escapeRegExp(text), isRegex: true });
      assert.ok(count > 0, text);
      assert.equal((await explorer.search({ text })).count, count, text);
    }
  });
}
