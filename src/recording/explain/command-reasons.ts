// Processes that the run started, or modules that they loaded, out of our hooks' reach.
import { readTextFile } from '../../common/files/text-file';
import { abbreviate } from '../../common/model/text';
import { NO_PERMISSION, type Reason } from '../../common/runs/run-report';
import { resolveSource } from '../project/resolve-source';
import type { Facts } from './observed-run';

const program = (names: string): RegExp =>
  new RegExp(`(?:^|[\\s"'/\\\\])(${names})(?:\\.exe|\\.cmd|\\.[cm]?js)?(?=[\\s"']|$)`);

const BROWSERS = 'chrome|chromium|chrome-headless-shell|headless_shell|msedge|firefox';

/** Tools whose code we do not trace, and what to do about each. */
const UNSUPPORTED: [RegExp, string][] = [
  [program('bunx?|deno'), 'is not supported: Typetrace records on Node. Run the code with Node.'],
  [
    program(
      `${BROWSERS}|cypress|karma|storybook|ng|react-scripts start|webpack serve|webpack-dev-server`,
    ),
    'runs your code in a browser, which is not supported. Call the code from a script or a test on Node.',
  ],
  [
    program('vite|astro|nuxt|nuxi|remix|react-router'),
    'runs your code in a browser, which is not supported, or through Vite. For code on the server, add the plugin from "typetrace/vite" to the Vite config.',
  ],
  [
    program('wrangler|docker|podman'),
    "runs your code outside this machine's Node, which is not supported. Call the code from a script or a test on Node.",
  ],
];

/** An assignment, unless the new value holds the old one. */
const REPLACES_OPTIONS = /\bNODE_OPTIONS=(?!("[^"]*|'[^']*|\S*)(\$\{?|%)NODE_OPTIONS)/;
const RUNS_NODE = /^(?:\S*|.*?[\\/])\bnode(?:\.exe)? /;
const IMPORT = /\b(?:from|import)\s*['"](\.[^'"]*)['"]/g;

export function commandReasons(facts: Facts, hasTrace: boolean): Reason[] {
  const reasons = [...replacedOptions(facts), ...requiredModules(facts)];
  if (facts.has('no-permission')) reasons.push({ kind: 'unsupported', text: NO_PERMISSION });
  const hasLoaded = hasTrace || facts.loaded.size > 0 || facts.has('stale');
  return hasLoaded || reasons.length > 0 ? reasons : outOfReach(facts);
}

function commandsOf(facts: Facts): string[] {
  return [facts.plan.command, ...facts.all('spawned').map(({ command }) => command)];
}

function quoted(command: string): string {
  return `\`${abbreviate(command.replace(/^\S*(sh -c|cmd(\.exe)? \/d \/s \/c) /i, ''), 100)}\``;
}

export function replacedOptions(facts: Facts): Reason[] {
  const command = commandsOf(facts).find((one) => REPLACES_OPTIONS.test(one));
  if (!command) return [];
  const text = `${quoted(command)} replaces NODE_OPTIONS, which Typetrace needs to get into Node. Keep the old value, as in NODE_OPTIONS="$NODE_OPTIONS --your-flag".`;
  return [{ kind: 'node-options', text }];
}

function outOfReach(facts: Facts): Reason[] {
  for (const [pattern, advice] of UNSUPPORTED) {
    const name = commandsOf(facts).flatMap((command) => pattern.exec(command)?.[1] ?? [])[0];
    if (name) return [{ kind: 'unsupported', text: `\`${name}\` ${advice}` }];
  }
  // Tools start helpers of their own in that way, which run none of the project's code.
  const child = facts
    .all('spawned')
    .filter(({ command }) => !/ .*node_modules/.test(command))
    .find(({ command, lacksPreload }) => lacksPreload && RUNS_NODE.test(command));
  if (child) {
    const text = `${quoted(child.command)} was started with an environment that lacks NODE_OPTIONS or TYPETRACE_RUN. Pass both on to it.`;
    return [{ kind: 'node-options', text }];
  }
  if (facts.has('joined')) return [];
  const text = `${quoted(facts.plan.command)} started no Node process that Typetrace could get into. It records on Node, through the variables NODE_OPTIONS and TYPETRACE_RUN.`;
  return [{ kind: 'unsupported', text }];
}

function requiredModules(facts: Facts): Reason[] {
  return facts.all('required-module').flatMap(({ path, node }): Reason[] => {
    const unseen = importsOf(facts, path).filter(
      (one) => !facts.loaded.has(one) && facts.isTraced(one),
    );
    if (unseen.length === 0) return [];
    const { names, were } = facts.files(unseen);
    const text = `${names} ${were} not traced, because Node ${node} cannot hook what a required ES module (${facts.shown(path)}) imports. Load it with import(), or use Node 22.23, 24.12 or later.`;
    return [{ kind: 'required-module', text }];
  });
}

/** The files that `path` imports by relative paths, and those that they import. */
function importsOf(facts: Facts, path: string): string[] {
  const found = new Set([path]);
  for (const importer of found) {
    for (const [, specifier] of readTextFile(importer).matchAll(IMPORT)) {
      found.add(resolveSource(specifier!, importer, facts.project) ?? path);
    }
  }
  return [...found].slice(1);
}
