// Before `registerHooks`, the hooks for `import` need a thread, which is slow to start. A program
// that is all CommonJS does without.
import { realpathSync } from 'node:fs';
import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import {
  isMainThread,
  MessageChannel,
  receiveMessageOnPort,
  type MessagePort,
} from 'node:worker_threads';
import { distPath } from '../../../common/bundles/dist';
import type { RunPlan } from '../../../common/runs/run-plan';
import { warmUpDuring } from '../../platforms/node/writer-thread';
import type { Project } from '../../project/project';
import { isSourcePath } from '../../transform/source-kind';
import { noteCoverageShifts } from '../shared/coverage/v8-coverage';
import type { HooksData } from './async-hooks';
import { startingOwnThread } from './deferred-preloads';
import type { Loading } from './file-loader';
import { onOtherHooks } from './other-import-hooks';

const MAY_IMPORT = /\bimport\b/;
const IMPORTING_FLAGS = /--(import|loader|experimental|eval|print|input|test|entry)|(^| )-[ep]/;
const HOOKS_URL = pathToFileURL(distPath('async-hooks.mjs')).href;
const { register } = Module;
let coverageChannel: MessageChannel | undefined;

/** Notes the scripts that the hooks' thread has instrumented, for the correction of coverage. */
export function takeScriptsOfHooksThread(): void {
  for (let next; (next = coverageChannel && receiveMessageOnPort(coverageChannel.port1));) {
    noteCoverageShifts(...(next.message as Parameters<typeof noteCoverageShifts>));
  }
}

/** Returns a function to call with each piece of code before it runs. */
export function hooksOnDemand(plan: RunPlan, loading: Loading): (code: string) => void {
  let registrations = 0;
  const before = (code: string): void => {
    if (registrations > 0 || !MAY_IMPORT.test(code)) return;
    registrations++;
    // By now the program may have changed its environment, so the plan is handed over.
    const data: HooksData = {
      plan,
      hasImportHooks: loading.thread.hasImportHooks(),
      requireHook: sharedFlag(loading),
      port: sourceMapSwitch(loading),
      coveragePort: loading.thread.noteCoverage && (coverageChannel = new MessageChannel()).port2,
    };
    const transferList = [data.port, data.coveragePort].filter((port) => port !== undefined);
    const start = (): void => register(HOOKS_URL, HOOKS_URL, { data, transferList });
    warmUpDuring(data.hasImportHooks ? start : () => startingOwnThread(start));
  };
  const registerAgain = (): void => register(`${HOOKS_URL}?${registrations++}`, HOOKS_URL);
  onOtherHooks(
    () => (registrations === 0 ? before('import') : registerAgain()),
    // The second registration has the thread run the preloads that the first held back.
    () => void (registrations === 1 && registerAgain()),
  );
  if (!startsAsCommonJs(loading.project)) before('import');
  return before;
}

function sharedFlag(loading: Loading): Int32Array {
  const flag = new Int32Array(new SharedArrayBuffer(4));
  loading.afterRequire = () => void (flag[0] = loading.thread.hasRequireHook() ? 1 : 0);
  loading.afterRequire();
  return flag;
}

/** A port by which the hooks' thread can turn this thread's source maps on. */
function sourceMapSwitch({ thread }: Loading): MessagePort | undefined {
  if (process.sourceMapsEnabled) return undefined;
  const { port1, port2 } = new MessageChannel();
  port1.once('message', () => {
    thread.enableSourceMaps();
    port1.postMessage(null);
    port1.close();
  });
  port1.unref();
  return port2;
}

function startsAsCommonJs(project: Project): boolean {
  const [, script = ''] = process.argv;
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  try {
    const path = realpathSync(script);
    const isPlain = isMainThread && isSourcePath(path) && !IMPORTING_FLAGS.test(flags);
    return isPlain && project.declaredFormat(path) !== 'module';
  } catch {
    return false;
  }
}
