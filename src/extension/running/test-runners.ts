// The test runners that the extension can tell to run a single test file.
import { escapeRegExp } from '../../common/model/text';

export interface TestRunner {
  /** The package's name, as a project depends on it and as a test imports it. */
  packageName: string;
  command: string[];
  /** Matches a package.json script that runs this runner, and to which a file can be appended. */
  scriptPattern: RegExp;
  /** What to append to `script`, or to the bare command, to run just the file at `path`. */
  argsFor(path: string, script: string): string[];
}

/** Any flag but `--watch` and `--watchAll`, with which the run would never end. */
const FLAG = String.raw`(?!--watch)-[^\s&|;]+`;
const CONFIG_FILE = String.raw`\S+\.(json|config\.\w+)`;

/**
 * Matches a script whose last command is `commandPattern`, followed by nothing but flags and config
 * files. For Jest, `tsc && CI=1 jest -c jest.config.js` matches, but `jest && eslint .` does not.
 */
function scriptEndingIn(commandPattern: string): RegExp {
  return new RegExp(String.raw`(^|[\s/])${commandPattern}(\s+${FLAG}|\s+${CONFIG_FILE})*\s*$`);
}

/** Jest and Playwright read a path as a regular expression, so `[id].test.ts` needs care. */
function isSafeAsRegExp(path: string): boolean {
  return /^[\w./ -]+$/.test(path);
}

export const TEST_RUNNERS: TestRunner[] = [
  {
    packageName: 'vitest',
    command: ['vitest'],
    scriptPattern: scriptEndingIn('vitest( run)?'),
    // In a terminal, Vitest goes on watching unless it is told to run once.
    argsFor: (path, script) => (/vitest run|--run\b/.test(script) ? [path] : ['--run', path]),
  },
  {
    packageName: 'jest',
    command: ['jest'],
    scriptPattern: scriptEndingIn('jest(\\.js)?'),
    argsFor: (path) => (isSafeAsRegExp(path) ? [path] : ['--runTestsByPath', path]),
  },
  {
    packageName: 'mocha',
    command: ['mocha'],
    scriptPattern: scriptEndingIn('mocha'),
    argsFor: (path) => [path],
  },
  {
    packageName: '@playwright/test',
    command: ['playwright', 'test'],
    scriptPattern: scriptEndingIn('playwright test'),
    argsFor: (path) => [isSafeAsRegExp(path) ? path : escapeRegExp(path)],
  },
];
