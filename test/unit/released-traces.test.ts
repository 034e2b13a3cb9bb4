// A trace that a release stored must open, whole, for ever. These fixtures are never made anew.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { textTree } from '../../src/reading/export/text-tree';
import { FORMAT_VERSION } from '../../src/common/format/schema';
import { withTrace } from '../support/tree';

const FOLDER = path.join(__dirname, '../fixtures/native');
const TRACES = readdirSync(FOLDER).filter((name) => name.endsWith('.db'));

it('there is a fixture for the current format', () => {
  assert.ok(TRACES.includes(`format-${FORMAT_VERSION}.db`));
});

for (const name of TRACES) {
  it(`${name} reads as it did`, () =>
    withTrace(path.join(FOLDER, name), (trace) => {
      const text = [...textTree(trace, { times: true, entryIds: true }), ''].join('\n');
      assert.equal(text, readFileSync(path.join(FOLDER, name.replace(/db$/, 'txt')), 'utf8'));
      assert.equal(trace.run.exitCode, 3);
    }));
}
