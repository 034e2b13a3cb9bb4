// What the Run lens offers, and how a command gets to the terminal.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { survey } from '../../src/annotate/typescript/survey';
import { unreachedFunctions } from '../../src/annotate/typescript/unreached';
import { packagesAround, scriptCommand } from '../../src/extension/running/packages';
import { isTestOf, testLaunch } from '../../src/extension/running/test-files';
import { hideVariables, restoreVariables } from '../../src/common/model/command-words';
import { endOf, containsPoint } from '../../src/common/model/location';
import { Project } from '../support/project';

describe('running a file reaches', () => {
  for (const [source, expected] of [
    ['function f() {} f();', 'f'],
    ['export function f() {}', ''],
    ['const f = () => g(); function g() {} export { f }; export default g;', ''],
    ['function f() {} function g() {} module.exports = { f, h: g }; exports.f = f;', ''],
    ['exports.f = function () {};', ''],
    ['export default function () {}', ''],
    ['function f() {} function g() {} async function main() { f(); } await main();', 'f main'],
    ['function f() {} (async function main() { f(); })();', 'f main'],
    ['function f() {} if (require.main === module) [1].map(f);', 'f'],
    ['function f() {} setTimeout(() => f());', 'f'],
    ['function f() {} serve({ fetch() { f(); } });', 'f fetch'],
    ['function f() {} type T = typeof f;', ''],
    ['@Injectable() export class A { constructor() {} m() {} }', ''],
    ['class A { constructor() {} m() {} } export const a = new A();', 'A.constructor'],
    ['class A { m() { this.#p(); } #p() {} n() {} } new A().m();', 'A.m A.#p'],
    ['export const api = { get() {}, put: () => {} };', ''],
  ]) {
    it(`${expected || 'nothing'} in ${source}`, () => {
      const text = `// @trace-file\n${source}`;
      const unreached = unreachedFunctions('a.ts', text);
      const functions = survey(text, { path: 'a.ts', compileLevel: 9 }).sites.filter(
        ({ kind }) => kind === 'function',
      );
      const reached = functions.filter(
        (site) => !unreached.some((one) => containsPoint(one, endOf(site))),
      );
      assert.ok(functions.length > 0);
      assert.equal(reached.map(({ name }) => name).join(' '), expected);
    });
  }
});

describe('the scripts', () => {
  const scripts = { pretest: 'a', test: 'b', preview: 'c', postinstall: 'd', odd: 1 };
  const commands = (files, file = 'src/a.ts') => {
    const project = new Project(files);
    return packagesAround(project.path(file), project.dir).flatMap((owner) =>
      [...owner.scripts.keys()].map((name) => scriptCommand(owner, name).join(' ')),
    );
  };

  for (const [lockfile, expected] of [
    ['package-lock.json', ['npm test', 'npm run preview']],
    ['pnpm-lock.yaml', ['pnpm test', 'pnpm run preview']],
    ['yarn.lock', ['yarn test', 'yarn run preview']],
    ['bun.lock', ['bun run test', 'bun run preview']],
  ]) {
    it(`follow ${lockfile}`, () =>
      assert.deepEqual(commands({ 'package.json': { scripts }, [lockfile]: '' }), expected));
  }

  it("of a monorepo come nearest first, with the root's package manager", () => {
    const files = {
      'package.json': { packageManager: 'pnpm@9.0.0', scripts: { dev: 'x' } },
      'package-lock.json': '',
      'lib/package.json': { scripts: { start: 'y' } },
    };
    assert.deepEqual(commands(files, 'lib/a.ts'), ['pnpm start', 'pnpm run dev']);
  });

  it('of a half-edited package.json are those that can be read', () => {
    assert.deepEqual(commands({ 'package.json': '{ "scripts": { "dev": "x", ' }), ['npm run dev']);
    assert.deepEqual(commands({ 'package.json': 'null' }), []);
  });
});

describe('one test file is run by', () => {
  const vitest = "import { it } from 'vitest';";
  for (const [expected, manifest, text = '', name = 'src/a.test.ts'] of [
    ['npm test -- src/a.test.ts', { scripts: { ci: 'jest --ci', test: 'jest' } }],
    ['npm test -- src/a.test.ts', { scripts: { test: 'tsc && A=1 jest -c jest.config.js --ci' } }],
    [
      'npm test -- --runTestsByPath [id].test.ts',
      { scripts: { test: 'jest' } },
      '',
      '[id].test.ts',
    ],
    ['npm test -- --run src/a.test.ts', { scripts: { test: 'vitest' } }, vitest],
    ['yarn test src/a.test.ts', { packageManager: 'yarn@4.0.0', scripts: { test: 'vitest run' } }],
    [
      'npx jest src/a.test.ts',
      { scripts: { test: 'jest && eslint .' }, devDependencies: { jest: '29' } },
    ],
    [
      'npx jest src/a.test.ts',
      { scripts: { test: 'jest --watchAll' }, devDependencies: { jest: '29' } },
    ],
    [
      'npx mocha src/a.test.ts',
      { scripts: { test: 'mocha test/*.js' }, devDependencies: { mocha: '11' } },
    ],
    [
      'npm run e2e -- src/a.test.ts',
      { scripts: { test: 'vitest', e2e: 'playwright test' } },
      "import { test } from '@playwright/test';",
    ],
    ['a.test.ts', {}, "const { it } = require('node:test');", 'a.test.ts'],
    [undefined, { scripts: { test: 'ava' } }],
  ]) {
    it(`${expected ?? 'nothing'} under ${JSON.stringify(manifest)}`, () => {
      const project = new Project({ 'package.json': manifest });
      const test = project.path(name);
      assert.equal(testLaunch(test, text, packagesAround(test, project.dir))?.title, expected);
    });
  }
});

it("a file's tests are named after it, or import it", () => {
  const project = new Project({
    'test/price.spec.ts': '',
    'src/cart.test.ts': "import { total } from './price.js';",
    'src/other.test.ts': "import { total } from './old/price';",
  });
  const concerns = (name) =>
    isTestOf(
      project.path('src/price.ts'),
      project.path(name),
      readFileSync(project.path(name), 'utf8'),
    );
  assert.deepEqual(['test/price.spec.ts', 'src/cart.test.ts', 'src/other.test.ts'].map(concerns), [
    true,
    true,
    false,
  ]);
});

it('any word gets through a task with no variable in it', () => {
  const word = fc.string({ unit: fc.constantFrom('$', '{', '}', '\\', '&', 'a') });
  const property = fc.property(word, (text) => {
    assert.ok(!hideVariables(text).includes('${'));
    assert.equal(restoreVariables(hideVariables(text)), text);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
  assert.equal(hideVariables('C:\\$dir\\a.ts'), 'C:\\$dir\\a.ts');
});
