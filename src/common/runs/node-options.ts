// NODE_OPTIONS is how every Node process of a run comes to load our preload.
import { distPath } from '../bundles/dist';
import { withUpperCaseDrive } from '../files/folders';
import { noteInJournal } from './journal';
import type { RunPlan } from './run-plan';
import { withYarnFirst, withYarnHooks } from './yarn-pnp';

const PRELOAD_FLAG = `--require ${JSON.stringify(withUpperCaseDrive(distPath('preload.js')))}`;

/**
 * The value of NODE_OPTIONS for the command of a run. `args` are the words after the executable.
 */
export function nodeOptionsFor(plan: RunPlan, args: string[]): string {
  const isRunOfScript = plan.launcher !== undefined;
  // If this run is inside another, the variable has the preload already.
  const inherited = withoutPreload(process.env.NODE_OPTIONS ?? '');
  const options = isRunOfScript ? withYarnHooks(inherited, args[0]!) : inherited;
  // The arguments after a script's name are for the script, and cannot be flags of Node's.
  const nodeFlags = isRunOfScript ? options : [options, ...args].join(' ');
  if (deniesRecording(nodeFlags)) {
    noteInJournal(plan, { is: 'no-permission' });
    return options;
  }
  return withYarnFirst(`${PRELOAD_FLAG} ${options}`.trim());
}

export function withoutPreload(nodeOptions: string): string {
  return nodeOptions.replace(PRELOAD_FLAG, '').trim();
}

/** Looks only for the file's name, since tools such as Next.js reformat the variable. */
export function hasPreload(nodeOptions: string): boolean {
  return nodeOptions.includes('preload.js');
}

/**
 * Whether these flags turn on Node's permission model without allowing what recording needs. Such a
 * process must not get our preload, because Node 20 exits if it may not read a preload.
 */
export function deniesRecording(flags: string): boolean {
  const isRestricted = /(^|[\s"'=])--(experimental-)?permission([\s"']|$)/.test(flags);
  const needed = [/--allow-fs-read[= ]["']?\*/, /--allow-fs-write/, /--allow-worker/];
  return isRestricted && !needed.every((flag) => flag.test(flags));
}
