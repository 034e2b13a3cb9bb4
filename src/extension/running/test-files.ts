// Which test files belong to a source file, and the command that runs just one of them.
import { basename, dirname, extname, resolve } from 'node:path';
import { portableRelative } from '../../common/files/folders';
import { commandLaunch, fileLaunch, type Launch } from './launch';
import { execCommand, scriptCommand, type Package } from './packages';
import { TEST_RUNNERS, type TestRunner } from './test-runners';

/** Matches every file for which `isTestFile` is true, and some others. */
export const TEST_GLOB = '**/{*.test.*,*.spec.*,__tests__/**/*}';

/** Captures the module's name in `from 'x'`, `import 'x'`, `import('x')` and `require('x')`. */
const IMPORTED_MODULE = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g;

export function isTestFile(path: string): boolean {
  return /(\.(test|spec)|[\\/]__tests__[\\/].*)\.[cm]?[jt]sx?$/.test(path);
}

/** A test that uses `node:test` needs no runner: it can be run like any other script. */
export function needsTestRunner(path: string, text: string): boolean {
  return isTestFile(path) && !importsOf(text).includes('node:test');
}

/** True for `price.test.ts` and `price.spec.js` if the source is `price.ts`, in any folder. */
export function isNamedAfter(sourcePath: string, testPath: string): boolean {
  const testedName = withoutExtension(basename(testPath)).replace(/\.(test|spec)$/, '');
  return testedName === stemOf(sourcePath);
}

/** Whether the test is named after the source, imports it, or is the source itself. */
export function isTestOf(sourcePath: string, testPath: string, testText: string): boolean {
  if (testPath === sourcePath || isNamedAfter(sourcePath, testPath)) return true;
  const importedPaths = importsOf(testText).map((name) =>
    withoutExtension(resolve(dirname(testPath), name)),
  );
  if (importedPaths.includes(withoutExtension(sourcePath))) return true;
  // An index file is imported by the name of its folder.
  return stemOf(sourcePath) === 'index' && importedPaths.includes(dirname(sourcePath));
}

/**
 * How to run one test file. `packages` are those that hold the file, nearest first. Returns nothing
 * if none of them has a runner that we know.
 */
export function testLaunch(
  testPath: string,
  text: string,
  packages: Package[],
): Launch | undefined {
  const [nearest] = packages;
  if (nearest && !needsTestRunner(testPath, text)) return fileLaunch(nearest.folder, testPath);
  const runners = possibleRunners(text);
  for (const owner of packages) {
    const path = portableRelative(owner.folder, testPath);
    // A script is preferred, since it has the project's own flags, such as its config file.
    const words =
      commandByScript(owner, runners, path) ?? commandByDependency(owner, runners, path);
    if (words) return commandLaunch(owner.folder, words);
  }
  return undefined;
}

/** The runners that the test imports. A test that imports none could be for any. */
function possibleRunners(testText: string): TestRunner[] {
  const imports = importsOf(testText);
  const imported = TEST_RUNNERS.filter(({ packageName }) => imports.includes(packageName));
  return imported.length > 0 ? imported : TEST_RUNNERS;
}

function commandByScript(
  owner: Package,
  runners: TestRunner[],
  path: string,
): string[] | undefined {
  const scripts = [...owner.scripts];
  const testScriptFirst = [
    ...scripts.filter(([name]) => name === 'test'),
    ...scripts.filter(([name]) => name !== 'test'),
  ];
  for (const [name, script] of testScriptFirst) {
    const runner = runners.find(({ scriptPattern }) => scriptPattern.test(script));
    if (runner) return scriptCommand(owner, name, runner.argsFor(path, script));
  }
  return undefined;
}

function commandByDependency(
  owner: Package,
  runners: TestRunner[],
  path: string,
): string[] | undefined {
  const runner = runners.find(({ packageName }) => owner.dependencies.has(packageName));
  return runner && execCommand(owner, [...runner.command, ...runner.argsFor(path, '')]);
}

/** The text is not parsed, so an import in a comment counts too. */
function importsOf(text: string): string[] {
  return Array.from(text.matchAll(IMPORTED_MODULE), ([, name]) => name!);
}

function stemOf(path: string): string {
  return basename(path, extname(path));
}

/** Removes only a script's extension, so that the import `./price.utils` keeps its whole name. */
function withoutExtension(path: string): string {
  return path.replace(/\.[cm]?[jt]sx?$/, '');
}
