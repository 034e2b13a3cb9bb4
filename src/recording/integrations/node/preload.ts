// The first of our code in every process and worker of a run, which NODE_OPTIONS gives to
// `--require`. This bundle is kept small, so that the writer thread can start while the rest is
// still loading.
import { isMainThread, parentPort } from 'node:worker_threads';
import { DIST_FOLDER, loadBundle } from '../../../common/bundles/dist';
import { inheritedPlan, type RunPlan } from '../../../common/runs/run-plan';
import { NO_PERMISSION } from '../../../common/runs/run-report';
import { warn } from '../../platforms/node/warn';
import { deferPreloads } from './deferred-preloads';
import type * as Install from './install';

/** Under `--permission`, recording needs to start a thread, read dist/ and use the run's folder. */
function isPermitted({ root }: RunPlan): boolean {
  // Node's types say that `permission` always exists, but it does only under that flag.
  const permission = process.permission as typeof process.permission | undefined;
  if (!permission) return true;
  const mayRead = permission.has('fs.read', DIST_FOLDER) && permission.has('fs.read', root);
  return mayRead && permission.has('worker') && permission.has('fs.write', root);
}

/** Deno runs preloads too, and would end the program at our first use of a denied permission. */
function isRestrictedDeno(): boolean {
  const { Deno } = globalThis as {
    Deno?: { permissions: { querySync(what: { name: string }): { state: string } } };
  };
  const isDenied = (name: string): boolean =>
    Deno?.permissions.querySync({ name }).state !== 'granted';
  return Deno !== undefined && ['env', 'read', 'write', 'sys'].some(isDenied);
}

function joinRun(plan: RunPlan): void {
  // Node's thread for module hooks runs preloads too. It is the only worker with no `parentPort`.
  const isHooksThread = !isMainThread && !parentPort;
  if (!isPermitted(plan)) {
    warn(NO_PERMISSION);
  } else if (isHooksThread) {
    deferPreloads();
  } else {
    // In the process of a run's script, merely loading this bundle starts the writer thread.
    loadBundle('writer-thread');
    loadBundle<typeof Install>('install').install(plan);
  }
}

const plan = isRestrictedDeno() ? undefined : inheritedPlan();
if (plan) joinRun(plan);
