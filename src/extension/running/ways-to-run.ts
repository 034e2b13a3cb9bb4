// The pick list of commands that could reach a file's code: the last run, the file's tests, the
// scripts of its packages, and the file itself.
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { escapeIcons } from '../notifications';
import { runFolderOf } from '../workspace';
import { commandLaunch, fileLaunch, launchKey, type Launch, type LaunchKey } from './launch';
import { packagesAround, scriptCommand, type Package } from './packages';
import { isNamedAfter, isTestFile, isTestOf, TEST_GLOB, testLaunch } from './test-files';

const MAX_TESTS_READ = 2000;
const MAX_TESTS_OFFERED = 5;

/** Matches `test` and `test:unit`. */
const TEST_SCRIPT_NAME = /^test\b/;

interface LaunchItem extends vscode.QuickPickItem {
  /** Missing for the item that lets the user type a command. */
  launch?: Launch;
}

/** `subject` is what the user wants to see recorded: a function's name, or else the file's. */
export function pickWayToRun(
  source: vscode.Uri,
  lastLaunch: Launch | undefined,
  subject = basename(source.fsPath),
): Thenable<LaunchItem | undefined> {
  return vscode.window.showQuickPick(waysToRun(source, lastLaunch), {
    title: 'Run with Tracing',
    placeHolder: `Choose a command that reaches ${subject}`,
    matchOnDescription: true,
  });
}

async function waysToRun(
  source: vscode.Uri,
  lastLaunch: Launch | undefined,
): Promise<LaunchItem[]> {
  const runFolder = runFolderOf(source);
  const packages = packagesAround(source.fsPath, runFolder);
  const fileItself = fileLaunch(runFolder, source.fsPath);

  function itemFor(icon: string, launch: Launch, remark?: string): LaunchItem {
    const isElsewhere = launch.folder !== runFolder;
    const folder = isElsewhere ? `in ${vscode.workspace.asRelativePath(launch.folder)}` : undefined;
    const description = escapeIcons([folder, remark].filter(Boolean).join(' · '));
    return { label: `$(${icon}) ${escapeIcons(launch.title)}`, description, launch };
  }

  const testFiles = await testLaunchesFor(source.fsPath, packages[0], runFolder);
  const tests = testFiles.map((launch) => itemFor('beaker', launch));
  const scripts: LaunchItem[] = [];
  for (const owner of packages) {
    for (const [name, script] of owner.scripts) {
      const launch = commandLaunch(owner.folder, scriptCommand(owner, name));
      if (TEST_SCRIPT_NAME.test(name)) tests.push(itemFor('beaker', launch, script));
      else scripts.push(itemFor('play', launch, script));
    }
  }
  // The file itself is never put first: the list is shown because running it is not enough.
  const offersLastLaunch = lastLaunch && launchKey(lastLaunch) !== launchKey(fileItself);
  return joinGroups({
    'last run': offersLastLaunch ? [itemFor('history', lastLaunch)] : [],
    tests,
    scripts,
    other: [
      itemFor('file-code', fileItself, 'this file by itself'),
      { label: '$(terminal) Another Command…', alwaysShow: true },
    ],
  });
}

/** Puts a heading above each group that is not empty. A launch is listed only the first time. */
function joinGroups(groupsByHeading: Record<string, LaunchItem[]>): LaunchItem[] {
  const listed = new Set<LaunchKey>();
  const items: LaunchItem[] = [];
  for (const [heading, group] of Object.entries(groupsByHeading)) {
    const newItems: LaunchItem[] = [];
    for (const item of group) {
      const key = item.launch && launchKey(item.launch);
      if (key && listed.has(key)) continue;
      if (key) listed.add(key);
      newItems.push(item);
    }
    if (newItems.length === 0) continue;
    items.push({ label: heading, kind: vscode.QuickPickItemKind.Separator }, ...newItems);
  }
  return items;
}

/** A launch for each of the first few tests of the source. */
async function testLaunchesFor(
  sourcePath: string,
  nearestPackage: Package | undefined,
  runFolder: string,
): Promise<Launch[]> {
  if (!nearestPackage) return [];
  const launches: Launch[] = [];
  for (const testPath of await candidateTests(sourcePath, nearestPackage)) {
    const text = await readFile(testPath, 'utf8').catch(() => '');
    if (!isTestOf(sourcePath, testPath, text)) continue;
    const launch = testLaunch(testPath, text, packagesAround(testPath, runFolder));
    if (launch) launches.push(launch);
    if (launches.length === MAX_TESTS_OFFERED) break;
  }
  return launches;
}

/** The package's test files, with those that are named after the source first. */
async function candidateTests(sourcePath: string, { folder }: Package): Promise<string[]> {
  if (isTestFile(sourcePath)) return [sourcePath];
  const matches = await vscode.workspace.findFiles(
    new vscode.RelativePattern(folder, TEST_GLOB),
    '**/{node_modules,dist,build,out}/**',
    MAX_TESTS_READ,
  );
  const tests = matches
    .map(({ fsPath }) => fsPath)
    .filter(isTestFile)
    .sort();
  return [
    ...tests.filter((test) => isNamedAfter(sourcePath, test)),
    ...tests.filter((test) => !isNamedAfter(sourcePath, test)),
  ];
}
