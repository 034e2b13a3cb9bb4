// The list of commands that could call a file's code: the last one, its tests and the scripts.
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { runFolderOf } from '../workspace';
import { withoutIcons } from '../notifications';
import { commandLaunch, fileLaunch, keyOf, type Launch } from './launch';
import { packagesAround, scriptCommand, type Package } from './packages';
import { isTestFile, isTestOf, TEST_GLOB, testLaunch } from './test-files';

const MAX_TESTS_READ = 2000;
const MAX_TESTS_OFFERED = 5;

/** With no `launch`, the user wants to type a command. */
export interface Way extends vscode.QuickPickItem {
  launch?: Launch;
}

export function pickWayToRun(
  source: vscode.Uri,
  last: Launch | undefined,
  subject = basename(source.fsPath),
): Thenable<Way | undefined> {
  return vscode.window.showQuickPick(waysToRun(source, last), {
    title: 'Run with Tracing',
    placeHolder: `Choose a command that reaches ${subject}`,
    matchOnDescription: true,
  });
}

async function waysToRun(source: vscode.Uri, last: Launch | undefined): Promise<Way[]> {
  const top = runFolderOf(source);
  const itself = fileLaunch(top, source.fsPath);
  const packages = packagesAround(source.fsPath, top);
  const way = (icon: string, launch: Launch, about?: string): Way => {
    const place = launch.folder !== top && `in ${vscode.workspace.asRelativePath(launch.folder)}`;
    const description = withoutIcons([place, about].filter(Boolean).join(' · '));
    return { label: `$(${icon}) ${withoutIcons(launch.title)}`, description, launch };
  };
  const scripts = (icon: string, areTests: boolean): Way[] =>
    packages.flatMap((owner) =>
      [...owner.scripts]
        .filter(([name]) => /^test\b/.test(name) === areTests)
        .map(([name, text]) =>
          way(icon, commandLaunch(owner.folder, scriptCommand(owner, name)), text),
        ),
    );
  const tests = await testsOf(source.fsPath, packages[0], top);
  const groups: Record<string, Way[]> = {
    'last run': last && keyOf(last) !== keyOf(itself) ? [way('history', last)] : [],
    tests: [...tests.map((launch) => way('beaker', launch)), ...scripts('beaker', true)],
    scripts: scripts('play', false),
    other: [
      way('file-code', itself, 'this file by itself'),
      { label: '$(terminal) Another Command…', alwaysShow: true },
    ],
  };
  const offered = new Set<string>();
  const isNew = ({ launch }: Way): boolean =>
    !launch || (!offered.has(keyOf(launch)) && Boolean(offered.add(keyOf(launch))));
  return Object.entries(groups).flatMap(([label, all]) => {
    const ways = all.filter(isNew);
    return ways.length > 0 ? [{ label, kind: vscode.QuickPickItemKind.Separator }, ...ways] : [];
  });
}

/** Those that are named after the file come first. */
async function testsOf(
  source: string,
  nearest: Package | undefined,
  top: string,
): Promise<Launch[]> {
  if (!nearest) return [];
  const pattern = new vscode.RelativePattern(nearest.folder, TEST_GLOB);
  const excluded = '**/{node_modules,dist,build,out}/**';
  const found = isTestFile(source)
    ? [source]
    : (await vscode.workspace.findFiles(pattern, excluded, MAX_TESTS_READ)).map(
        ({ fsPath }) => fsPath,
      );
  const isNamesake = (test: string): number => Number(isTestOf(source, test, ''));
  const launches: Launch[] = [];
  for (const test of found
    .filter(isTestFile)
    .sort()
    .sort((a, b) => isNamesake(b) - isNamesake(a))) {
    const text = await readFile(test, 'utf8').catch(() => '');
    const launch =
      isTestOf(source, test, text) && testLaunch(test, text, packagesAround(test, top));
    if (launch && launches.push(launch) === MAX_TESTS_OFFERED) break;
  }
  return launches;
}
