// `typetrace/runtime`: the runtime's core, joined to Node's platform. A thread has one copy of it.
// Instrumented code, the loader and the plugins use it; it is not for programs to import.

// This import comes first, because loading it may start the writer thread.
import { earlyThread, startEarlyThread, warmUpDuring } from './writer-thread';
import { rootScope } from '../../runtime/current-scope';
import { installPlatform } from '../../runtime/seam/platform';
import { untraced } from '../../runtime/untraced';
import { nodeAsyncContext } from './async-context';
import { defaultPlan } from './default-plan';
import { nodeHost } from './host';
import { nodeObjectKinds } from './object-kinds';
import { hideThread, watchThreadEnd } from './thread-end';

export { createTracer, formatWith, log, printers } from '../../runtime/api';
export { addRealm } from '../../runtime/settled-value';
export { file } from '../../runtime/traced-file';
export { watchConsole, watchConsoleClass } from './console-hooks';
export { rememberFrames } from './stacks/raw-stack';
export { setPositionMapper, throughMap } from './stacks/source-positions';

installPlatform({ host: nodeHost, asyncContext: nodeAsyncContext, objectKinds: nodeObjectKinds });

/**
 * Does the set-up now that would otherwise wait for the first entry, when built-ins may be patched.
 */
export function prepare(): void {
  rootScope();
  watchThreadEnd();
  hideThread(earlyThread()?.worker);
}

/**
 * Gets the writer thread ready. Call it as a traced file is loaded. Otherwise the writer starts at
 * the first entry, which may be inside a test, and on a busy machine that can outlast its timeout.
 */
export function standBy(): void {
  const { recorder } = rootScope();
  const plan = defaultPlan();
  const isLaunchedByUs = Boolean(plan.journal);
  if (earlyThread() || recorder.hasSink || !isLaunchedByUs) return;
  untraced(() => {
    hideThread(startEarlyThread(plan).worker);
    warmUpDuring(() => {});
  });
}

/** Marks the main trace as complete. Test runners kill their workers once the tests have ended. */
export function markComplete(): void {
  rootScope().recorder.markComplete();
}
