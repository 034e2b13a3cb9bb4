// Given to `--require` through NODE_OPTIONS, so every process and worker of a run loads it first.
// It is small, so that the writer thread starts while the rest is loading.
import { isMainThread, parentPort } from 'node:worker_threads';
import { DIST_FOLDER, loadBundle } from '../../../common/bundles/dist';
import { inheritedPlan, type RunPlan } from '../../../common/runs/run-plan';
import { NO_PERMISSION } from '../../../common/runs/run-report';
import { warn } from '../../platforms/node/warn';
import { deferPreloads } from './deferred-preloads';
import type * as Install from './install';

/** Under `--permission`, the recorder needs a thread, its own files and the run's folder. */
function isPermitted({ root }: RunPlan): boolean {
  // Node's types have it always, but it is there only with that flag.
  const permission = process.permission as typeof process.permission | undefined;
  if (!permission) return true;
  const mayRead = permission.has('fs.read', DIST_FOLDER) && permission.has('fs.read', root);
  return mayRead && permission.has('worker') && permission.has('fs.write', root);
}

/** Deno loads preloads too, and ends the program at the first thing that it has not allowed. */
function isRestrictedDeno(): boolean {
  const { Deno } = globalThis as {
    Deno?: { permissions: { querySync(what: { name: string }): { state: string } } };
  };
  const isDenied = (name: string): boolean =>
    Deno?.permissions.querySync({ name }).state !== 'granted';
  return Deno !== undefined && ['env', 'read', 'write', 'sys'].some(isDenied);
}

const plan = isRestrictedDeno() ? undefined : inheritedPlan();
if (plan && !isPermitted(plan)) {
  warn(NO_PERMISSION);
} else if (plan && !isMainThread && !parentPort) {
  // Node's thread for hooks runs preloads too. It is the one worker without a port.
  deferPreloads();
} else if (plan) {
  loadBundle('writer-thread');
  loadBundle<typeof Install>('install').install(plan);
}
