// Reasons that lie in the command: it ran code in a process that we could not get into, or loaded
// modules in a way that our hooks do not see.
import { readTextFile } from '../../common/files/text-file';
import { abbreviate } from '../../common/model/text';
import { displayPath } from '../../common/runs/display-path';
import { NO_PERMISSION, type Reason } from '../../common/runs/run-report';
import { resolveSource } from '../project/resolve-source';
import type { ObservedRun } from './observed-run';
import { listOfFiles } from './wording';

/**
 * Matches a command line that runs one of the programs `a|b|c`, and captures the program's name.
 */
const anyProgramOf = (names: string): RegExp =>
  new RegExp(`(?:^|[\\s"'/\\\\])(${names})(?:\\.exe|\\.cmd|\\.[cm]?js)?(?=[\\s"']|$)`);

const BROWSERS = 'chrome|chromium|chrome-headless-shell|headless_shell|msedge|firefox';

/**
 * Tools under which we cannot trace, each with the rest of the sentence that starts with its name.
 */
const UNSUPPORTED_TOOLS: [command: RegExp, advice: string][] = [
  [
    anyProgramOf('bunx?|deno'),
    'is not supported: Typetrace records on Node. Run the code with Node.',
  ],
  [
    anyProgramOf(
      `${BROWSERS}|cypress|karma|storybook|ng|react-scripts start|webpack serve|webpack-dev-server`,
    ),
    'runs your code in a browser, which is not supported. Call the code from a script or a test on Node.',
  ],
  [
    anyProgramOf('vite|astro|nuxt|nuxi|remix|react-router'),
    'runs your code in a browser, which is not supported, or through Vite. For code on the server, add the plugin from "typetrace/vite" to the Vite config.',
  ],
  [
    anyProgramOf('wrangler|docker|podman'),
    "runs your code outside this machine's Node, which is not supported. Call the code from a script or a test on Node.",
  ],
];

/** Matches `NODE_OPTIONS=...`, unless the new value includes the old one. */
const REPLACES_NODE_OPTIONS = /\bNODE_OPTIONS=(?!("[^"]*|'[^']*|\S*)(\$\{?|%)NODE_OPTIONS)/;
/** Such as `/bin/sh -c `, which npm puts before a script. */
const SHELL_PREFIX = /^\S*(sh -c|cmd(\.exe)? \/d \/s \/c) /i;
const MAX_QUOTED_LENGTH = 100;
const RUNS_NODE = /^(?:\S*|.*?[\\/])\bnode(?:\.exe)? /;
const RELATIVE_IMPORT = /\b(?:from|import)\s*['"](\.[^'"]*)['"]/g;

export function commandReasons(run: ObservedRun, hasTrace: boolean): Reason[] {
  const reasons = [...replacedNodeOptions(run), ...unhookedImports(run)];
  if (run.hasEvent('no-permission')) reasons.push({ kind: 'unsupported', text: NO_PERMISSION });
  const hasLoaded = hasTrace || run.loadedSources.size > 0 || run.hasEvent('stale');
  return hasLoaded || reasons.length > 0 ? reasons : whyNothingLoaded(run);
}

function commandsOf(run: ObservedRun): string[] {
  return [run.plan.command, ...run.events('spawned').map(({ command }) => command)];
}

function quoteCommand(command: string): string {
  return `\`${abbreviate(command.replace(SHELL_PREFIX, ''), MAX_QUOTED_LENGTH)}\``;
}

export function replacedNodeOptions(run: ObservedRun): Reason[] {
  const command = commandsOf(run).find((line) => REPLACES_NODE_OPTIONS.test(line));
  if (!command) return [];
  const text = `${quoteCommand(command)} replaces NODE_OPTIONS, which Typetrace needs to get into Node. Keep the old value, as in NODE_OPTIONS="$NODE_OPTIONS --your-flag".`;
  return [{ kind: 'node-options', text }];
}

function whyNothingLoaded(run: ObservedRun): Reason[] {
  for (const [pattern, advice] of UNSUPPORTED_TOOLS) {
    const name = commandsOf(run).flatMap((command) => pattern.exec(command)?.[1] ?? [])[0];
    if (name) return [{ kind: 'unsupported', text: `\`${name}\` ${advice}` }];
  }
  // Look for a Node process that was started without our variables. Tools start their own helpers
  // from node_modules in that way too, but those run none of the project's code.
  const child = run
    .events('spawned')
    .filter(({ command }) => !/ .*node_modules/.test(command))
    .find(({ command, lacksPreload }) => lacksPreload && RUNS_NODE.test(command));
  if (child) {
    const text = `${quoteCommand(child.command)} was started with an environment that lacks NODE_OPTIONS or TYPETRACE_RUN. Pass both on to it.`;
    return [{ kind: 'node-options', text }];
  }
  if (run.hasEvent('joined')) return [];
  const text = `${quoteCommand(run.plan.command)} started no Node process that Typetrace could get into. It records on Node, through the variables NODE_OPTIONS and TYPETRACE_RUN.`;
  return [{ kind: 'unsupported', text }];
}

/** On older versions of Node, our hooks do not see the imports of an ES module that is required. */
function unhookedImports(run: ObservedRun): Reason[] {
  return run.events('required-module').flatMap(({ path, node }): Reason[] => {
    const unseen = importsOf(run, path).filter(
      (imported) => !run.loadedSources.has(imported) && run.isTraced(imported),
    );
    if (unseen.length === 0) return [];
    const { names, were } = listOfFiles(run.plan, unseen);
    const text = `${names} ${were} not traced, because Node ${node} cannot hook what a required ES module (${displayPath(run.plan, path)}) imports. Load it with import(), or use Node 22.23, 24.12 or later.`;
    return [{ kind: 'required-module', text }];
  });
}

/** The files that `path` imports by relative paths, directly or through each other. */
function importsOf(run: ObservedRun, path: string): string[] {
  const found = new Set([path]);
  for (const importer of found) {
    for (const [, specifier] of readTextFile(importer).matchAll(RELATIVE_IMPORT)) {
      const imported = resolveSource(specifier!, importer, run.project);
      if (imported) found.add(imported);
    }
  }
  found.delete(path);
  return [...found];
}
