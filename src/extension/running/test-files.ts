// Which tests concern a source file, and the command that runs just one test file.
import { basename, dirname, extname, resolve } from 'node:path';
import { portableRelative } from '../../common/files/folders';
import { escapeRegExp } from '../../common/model/text';
import { commandLaunch, fileLaunch, type Launch } from './launch';
import { execCommand, scriptCommand, type Package } from './packages';

export const TEST_GLOB = '**/{*.test.*,*.spec.*,__tests__/**/*}';

interface TestRunner {
  dependency: string;
  command: string[];
  /** Matches a script that ends in this runner and names no file, so that one can be added. */
  script: RegExp;
  argsFor(path: string, script: string): string[];
}

/** Jest and Playwright take a regular expression, in which `[id].test.ts` would mean another file. */
const isPlain = (path: string): boolean => /^[\w./ -]+$/.test(path);

/** The command may follow other commands and variables, and be followed only by flags. */
const endsIn = (command: string): RegExp =>
  new RegExp(
    `(^|[\\s/])${command}(\\s+(?!--watch)-[^\\s&|;]+|\\s+\\S+\\.(json|config\\.\\w+))*\\s*$`,
  );

const RUNNERS: TestRunner[] = [
  {
    dependency: 'vitest',
    command: ['vitest'],
    script: endsIn('vitest( run)?'),
    // In a terminal, Vitest would go on watching.
    argsFor: (path, script) => (/vitest run|--run\b/.test(script) ? [path] : ['--run', path]),
  },
  {
    dependency: 'jest',
    command: ['jest'],
    script: endsIn('jest(\\.js)?'),
    argsFor: (path) => (isPlain(path) ? [path] : ['--runTestsByPath', path]),
  },
  { dependency: 'mocha', command: ['mocha'], script: endsIn('mocha'), argsFor: (path) => [path] },
  {
    dependency: '@playwright/test',
    command: ['playwright', 'test'],
    script: endsIn('playwright test'),
    argsFor: (path) => [isPlain(path) ? path : escapeRegExp(path)],
  },
];

export function isTestFile(path: string): boolean {
  return /(\.(test|spec)|[\\/]__tests__[\\/].*)\.[cm]?[jt]sx?$/.test(path);
}

/** A test of `node:test` is a script like any other. */
export function needsTestRunner(path: string, text: string): boolean {
  return isTestFile(path) && !importsOf(text).includes('node:test');
}

/** Whether the test is named after `source`, imports it, or is that file itself. */
export function isTestOf(source: string, test: string, text: string): boolean {
  const withoutEnding = (path: string): string => path.replace(/\.[cm]?[jt]sx?$/, '');
  const stem = basename(source, extname(source));
  const imported = importsOf(text).map((one) => withoutEnding(resolve(dirname(test), one)));
  return (
    test === source ||
    withoutEnding(basename(test)).replace(/\.(test|spec)$/, '') === stem ||
    imported.includes(withoutEnding(source)) ||
    (stem === 'index' && imported.includes(dirname(source)))
  );
}

/** `packages` hold the test, nearest first. Nothing if they do not say which runner it is for. */
export function testLaunch(test: string, text: string, packages: Package[]): Launch | undefined {
  if (packages[0] && !needsTestRunner(test, text)) return fileLaunch(packages[0].folder, test);
  const imports = importsOf(text);
  const imported = RUNNERS.filter(({ dependency }) => imports.includes(dependency));
  for (const owner of packages) {
    const path = portableRelative(owner.folder, test);
    const runners = imported.length > 0 ? imported : RUNNERS;
    // A script has the project's own flags, such as its config file.
    const scripts = [...owner.scripts].sort(
      ([a], [b]) => Number(b === 'test') - Number(a === 'test'),
    );
    for (const [name, script] of scripts) {
      const args = runners.find((one) => one.script.test(script))?.argsFor(path, script);
      if (args) return commandLaunch(owner.folder, scriptCommand(owner, name, args));
    }
    const runner = runners.find(({ dependency }) => owner.dependencies.has(dependency));
    const words = runner && [...runner.command, ...runner.argsFor(path, '')];
    if (words) return commandLaunch(owner.folder, execCommand(owner, words));
  }
  return undefined;
}

function importsOf(text: string): string[] {
  return [...text.matchAll(/\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g)].map(
    ([, name]) => name!,
  );
}
