// NODE_OPTIONS is how every Node process of a run comes to load our preload.
import { distPath } from '../bundles/dist';
import { withUpperCaseDrive } from '../files/folders';
import { note } from './journal';
import type { RunPlan } from './run-plan';
import { withYarnFirst, withYarnHooks } from './yarn-pnp';

const PRELOAD_FLAG = `--require ${JSON.stringify(withUpperCaseDrive(distPath('preload.js')))}`;

/** The variable's value for the command of a run, which has the arguments `args`. */
export function nodeOptionsFor(plan: RunPlan, args: string[]): string {
  const given = withoutPreload(process.env.NODE_OPTIONS ?? '');
  const inherited = plan.launcher === undefined ? given : withYarnHooks(given, args[0]!);
  // What follows a script's name is for the script, not for Node.
  const flags = [inherited, ...(plan.launcher === undefined ? args : [])];
  if (!deniesRecording(flags.join(' ')))
    return withYarnFirst(`${PRELOAD_FLAG} ${inherited}`.trim());
  note(plan, { is: 'no-permission' });
  return inherited;
}

export function withoutPreload(nodeOptions: string): string {
  return nodeOptions.replace(PRELOAD_FLAG, '').trim();
}

/** Tools such as Next.js write the variable anew, in their own spelling. */
export function hasPreload(nodeOptions: string): boolean {
  return nodeOptions.includes('preload.js');
}

/**
 * Whether flags turn on Node's permission model with too little allowed for the recorder. Such a
 * process gets no preload, since Node 20 dies at one that it may not read.
 */
export function deniesRecording(flags: string): boolean {
  const isRestricted = /(^|[\s"'=])--(experimental-)?permission([\s"']|$)/.test(flags);
  const needed = [/--allow-fs-read[= ]["']?\*/, /--allow-fs-write/, /--allow-worker/];
  return isRestricted && !needed.every((flag) => flag.test(flags));
}
