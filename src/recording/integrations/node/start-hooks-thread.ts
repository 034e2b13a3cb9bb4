// Without a usable `registerHooks`, the hooks for `import` run on a thread of Node's
// (async-hooks.ts). That thread is slow to start, so we start it only once the program may import
// something. A program that is all CommonJS never pays for it.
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
import { setInstrumentedScript } from '../shared/coverage/v8-coverage';
import { receiveScriptsFrom } from '../shared/loaded-scripts';
import { withPreloadsDeferred } from './deferred-preloads';
import type { FileLoader, ProgramThread } from './file-loader';
import type { CoverageMessage, HooksThreadData } from './hooks-thread-data';
import { nodeFlags, watchRegistrations } from './other-import-hooks';

const MAY_IMPORT = /\bimport\b/;
/** Under these flags Node may import something before, or in place of, a CommonJS script. */
const IMPORTING_FLAGS = /--(import|loader|experimental|eval|print|input|test|entry)|(^| )-[ep]/;
const HOOKS_URL = pathToFileURL(distPath('async-hooks.mjs')).href;

/** Node's own function, from before `watchRegistrations` patches it. */
const { register } = Module;
let coverageChannel: MessageChannel | undefined;

export class HooksThreadStarter {
  private registrationCount = 0;
  private requireHookFlag: Int32Array | undefined;

  constructor(
    private readonly plan: RunPlan,
    private readonly loader: FileLoader,
  ) {
    watchRegistrations({
      before: () => {
        // Our second registration makes the thread run the preloads that it has deferred. The other
        // tool's hooks may rely on them.
        if (this.registrationCount === 1) this.registerAgain();
      },
      after: () => {
        if (this.registrationCount === 0) this.start();
        else this.registerAgain();
      },
    });
    if (!startsAsCommonJs(loader.project)) this.start();
  }

  /** Call this with the code of each required file, before it runs. */
  startIfImporting(code: string): void {
    if (this.registrationCount === 0 && MAY_IMPORT.test(code)) this.start();
  }

  /** Registers our hooks, unless they are registered already. */
  start(): void {
    if (this.registrationCount > 0) return;
    this.registrationCount = 1;
    const { thread } = this.loader;
    this.requireHookFlag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    this.shareRequireHookState();
    if (thread.reportForCoverage) coverageChannel = new MessageChannel();
    const scriptsChannel = new MessageChannel();
    receiveScriptsFrom(scriptsChannel.port1);
    const data: HooksThreadData = {
      plan: this.plan,
      hasOtherImportHooks: thread.hasOtherImportHooks(),
      requireHookFlag: this.requireHookFlag,
      sourceMapsPort: openSourceMapsPort(thread),
      coveragePort: coverageChannel?.port2,
      scriptsPort: scriptsChannel.port2,
    };
    const transferList = [data.sourceMapsPort, data.coveragePort, data.scriptsPort].filter(
      (port) => port !== undefined,
    );
    const registerFirst = (): void => register(HOOKS_URL, HOOKS_URL, { data, transferList });
    // `register` blocks until the thread is up, and the writer can use that time.
    warmUpDuring(() => {
      if (data.hasOtherImportHooks) registerFirst();
      else withPreloadsDeferred(registerFirst);
    });
  }

  /** Call this after each required file has run, since any of them may install a `require` hook. */
  shareRequireHookState(): void {
    if (!this.requireHookFlag) return;
    this.requireHookFlag[0] = this.loader.thread.hasOtherRequireHook() ? 1 : 0;
  }

  /**
   * Puts our hooks first in Node's chain again. The new query makes Node evaluate the module anew.
   */
  private registerAgain(): void {
    register(`${HOOKS_URL}?${this.registrationCount++}`, HOOKS_URL);
  }
}

/**
 * Takes in the scripts that the hooks thread has instrumented, so that their coverage is corrected.
 */
export function receiveCoverageScripts(): void {
  while (coverageChannel) {
    const received = receiveMessageOnPort(coverageChannel.port1);
    if (!received) return;
    const { path, script } = received.message as CoverageMessage;
    setInstrumentedScript(path, script);
  }
}

function openSourceMapsPort(thread: ProgramThread): MessagePort | undefined {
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

/** Whether the first file is sure to be required, so that the hooks for `import` can wait. */
function startsAsCommonJs(project: Project): boolean {
  const [, script = ''] = process.argv;
  try {
    const path = realpathSync(script);
    const isPlainStart = isMainThread && isSourcePath(path) && !IMPORTING_FLAGS.test(nodeFlags());
    return isPlainStart && project.declaredFormat(path) !== 'module';
  } catch {
    return false;
  }
}
