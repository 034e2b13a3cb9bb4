import assert from 'node:assert/strict';
import { cpSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { Project } from '../support/project';
import { linkThirdParty, THIRD_PARTY, VITEST } from '../support/third-party';

const CONFIG = `
  import { typetrace } from 'typetrace/vite';
  const source = import.meta.dirname + '/src';
  const alias = [{ find: /^zod(\\/.*)?$/, replacement: source + '$1' }];
  export default {
    plugins: process.env.TYPETRACE_RUN ? [typetrace()] : [],
    resolve: { alias },
    test: { testTimeout: 600_000 },
  };`;

function outcomes(project, file) {
  const { testResults } = JSON.parse(readFileSync(project.path(file), 'utf8'));
  const named = testResults.flatMap(({ name, assertionResults }) =>
    assertionResults.map(
      ({ fullName, status }) => `${status}: ${path.relative(project.dir, name)}: ${fullName}`,
    ),
  );
  return named.sort();
}

it("zod's own tests end the same with all its source under `track all`", (test) => {
  const p = linkThirdParty(new Project({ 'vitest.config.mjs': CONFIG }));
  for (const name of ['src', 'package.json']) {
    cpSync(path.join(THIRD_PARTY, 'zod', name), p.path(name), { recursive: true });
  }
  const vitest = (out) => [VITEST, 'run', '--no-cache', '--reporter=json', `--outputFile=${out}`];
  const options = { timeout: 3_600_000 };
  p.node(vitest('plain.json'), options);
  const flags = [
    '--auto',
    'src/**/!(*.test).ts',
    '--auto-words',
    'track all',
    '--max-value-depth',
    '1',
  ];
  p.typetrace(['run', ...flags, '--', 'node', ...vitest('traced.json')], options);

  const [plain, traced] = [outcomes(p, 'plain.json'), outcomes(p, 'traced.json')];
  const passed = plain.filter((line) => line.startsWith('passed')).length;
  const bytes = p
    .traces()
    .reduce((sum, name) => sum + statSync(p.path(`.typetrace/${name}`)).size, 0);
  test.diagnostic(`${passed} of ${plain.length} tests pass untraced; ${bytes} bytes of trace`);
  assert.ok(passed > 2000 && bytes > 1e7);
  assert.deepEqual(
    traced.filter((line) => !plain.includes(line)),
    [],
  );
  assert.equal(traced.length, plain.length);
});
