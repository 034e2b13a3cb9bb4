// What the Run lens offers, and how a command gets to the terminal.
import assert from 'node:assert/strict';
import { resolve } from 'node:path';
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
        (site) => !unreached.some((range) => containsPoint(range, endOf(site))),
      );
      // With no function found, the cases that expect none to be reached would prove nothing.
      assert.ok(functions.length > 0);
      assert.equal(reached.map(({ name }) => name).join(' '), expected);
    });
  }
});

describe('the scripts that are offered', () => {
  // Only `test` and `preview` are run by hand. `odd` is not a command at all.
  const scripts = { pretest: 'a', test: 'b', preview: 'c', postinstall: 'd', odd: 1 };
  const commandsFor = (files, file = 'src/a.ts') => {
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
      assert.deepEqual(commandsFor({ 'package.json': { scripts }, [lockfile]: '' }), expected));
  }

  it("of a monorepo come nearest first, with the root's package manager", () => {
    const files = {
      'package.json': { packageManager: 'pnpm@9.0.0', scripts: { dev: 'x' } },
      'package-lock.json': '',
      'lib/package.json': { scripts: { start: 'y' } },
    };
    assert.deepEqual(commandsFor(files, 'lib/a.ts'), ['pnpm start', 'pnpm run dev']);
  });

  it('of a half-edited package.json are those that can be read', () => {
    assert.deepEqual(commandsFor({ 'package.json': '{ "scripts": { "dev": "x", ' }), [
      'npm run dev',
    ]);
    assert.deepEqual(commandsFor({ 'package.json': 'null' }), []);
  });
});

describe('one test file is run by', () => {
  for (const { expected, manifest, text = '', name = 'src/a.test.ts' } of [
    {
      expected: 'npm test -- src/a.test.ts',
      manifest: { scripts: { ci: 'jest --ci', test: 'jest' } },
    },
    {
      expected: 'npm test -- src/a.test.ts',
      manifest: { scripts: { test: 'tsc && A=1 jest -c jest.config.js --ci' } },
    },
    {
      expected: 'npm test -- --runTestsByPath [id].test.ts',
      manifest: { scripts: { test: 'jest' } },
      name: '[id].test.ts',
    },
    {
      expected: 'npm test -- --run src/a.test.ts',
      manifest: { scripts: { test: 'vitest' } },
      text: "import { it } from 'vitest';",
    },
    {
      expected: 'yarn test src/a.test.ts',
      manifest: { packageManager: 'yarn@4.0.0', scripts: { test: 'vitest run' } },
    },
    {
      expected: 'npx jest src/a.test.ts',
      manifest: { scripts: { test: 'jest && eslint .' }, devDependencies: { jest: '29' } },
    },
    {
      expected: 'npx jest src/a.test.ts',
      manifest: { scripts: { test: 'jest --watchAll' }, devDependencies: { jest: '29' } },
    },
    {
      expected: 'npx mocha src/a.test.ts',
      manifest: { scripts: { test: 'mocha test/*.js' }, devDependencies: { mocha: '11' } },
    },
    {
      expected: 'npm run e2e -- src/a.test.ts',
      manifest: { scripts: { test: 'vitest', e2e: 'playwright test' } },
      text: "import { test } from '@playwright/test';",
    },
    {
      expected: 'a.test.ts',
      manifest: {},
      text: "const { it } = require('node:test');",
      name: 'a.test.ts',
    },
    { expected: undefined, manifest: { scripts: { test: 'ava' } } },
  ]) {
    it(`${expected ?? 'nothing'} under ${JSON.stringify(manifest)}`, () => {
      const project = new Project({ 'package.json': manifest });
      const testPath = project.path(name);
      const launch = testLaunch(testPath, text, packagesAround(testPath, project.dir));
      assert.equal(launch?.title, expected);
    });
  }
});

it("a file's tests are named after it, or import it", () => {
  const isTestOfPrice = (name, text) => isTestOf(resolve('src/price.ts'), resolve(name), text);
  assert.equal(isTestOfPrice('test/price.spec.ts', ''), true);
  assert.equal(isTestOfPrice('src/cart.test.ts', "import { total } from './price.js';"), true);
  assert.equal(isTestOfPrice('src/other.test.ts', "import { total } from './old/price';"), false);
});

it("any word reaches a task's command unchanged, and shows VS Code no variable to expand", () => {
  const word = fc.string({ unit: fc.constantFrom('$', '{', '}', '\\', '&', 'a') });
  const property = fc.property(word, (text) => {
    assert.ok(!hideVariables(text).includes('${'));
    assert.equal(restoreVariables(hideVariables(text)), text);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
  assert.equal(hideVariables('C:\\$dir\\a.ts'), 'C:\\$dir\\a.ts');
});
