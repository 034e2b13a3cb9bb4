// A trace that any release wrote must stay readable in full. Never regenerate these fixtures.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { it } from 'node:test';
import { FORMAT_VERSION } from '../../src/common/format/schema';
import { textTree } from '../../src/reading/export/text-tree';
import { fixture } from '../support/project';
import { withTrace } from '../support/tree';

const TRACES = readdirSync(fixture('native')).filter((name) => name.endsWith('.db'));

it('there is a fixture for the current format', () => {
  assert.ok(TRACES.includes(`format-${FORMAT_VERSION}.db`));
});

for (const name of TRACES) {
  it(`${name} reads as it did when it was released`, () =>
    withTrace(fixture(`native/${name}`), (trace) => {
      const expected = readFileSync(fixture(`native/${name.replace(/db$/, 'txt')}`), 'utf8');
      const lines = [...textTree(trace, { times: true, entryIds: true })];
      assert.equal(`${lines.join('\n')}\n`, expected);
      assert.equal(trace.run.exitCode, 3);
    }));
}
