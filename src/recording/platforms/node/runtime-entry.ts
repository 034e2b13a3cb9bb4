// `typetrace/runtime`: the one copy of the recorder in a thread. Instrumented code, the loader and
// the plugins use it; it is not for programs to import.
import { earlyThread, startEarlyThread, warmUpDuring } from './writer-thread';
import { SafeMap } from '../../runtime/builtins';
import { rootScope } from '../../runtime/current-scope';
import { untraced } from '../../runtime/untraced';
import { hideThread, watchThreadEnd } from './thread-end';
import { TracedFile } from '../../runtime/traced-file';

export { createTracer, formatWith, log, printers } from '../../runtime/api';
export { addRealm } from '../../runtime/settled-value';

/** Sets up before the program runs, while the built-ins are still Node's own. */
export function prepare(): void {
  rootScope();
  watchThreadEnd();
  hideThread(earlyThread()?.worker);
}

/**
 * Call as a traced file is loaded. Otherwise the writer starts at the first entry, which is inside a
 * test, where on a busy machine that can take longer than the runner's timeout.
 */
export function standBy(): void {
  const { recorder } = rootScope();
  if (earlyThread() || recorder.hasWriter || !recorder.plan.journal) return;
  untraced(() => {
    hideThread(startEarlyThread(recorder.plan).worker);
    warmUpDuring(() => {});
  });
}

const files = new SafeMap<string, TracedFile>();

/** A test runner loads a file anew for each test file. The trace holds it once all the same. */
export function file(path: string, sitesJson: string, sourceBase64: string): TracedFile {
  const known = files.get(path);
  if (known?.sitesJson === sitesJson && known.sourceBase64 === sourceBase64) return known;
  const made = new TracedFile(path, sitesJson, sourceBase64);
  files.set(path, made);
  return made;
}

/** For test runners, which kill their workers once the tests have ended. */
export function markWhole(): void {
  rootScope().recorder.markWhole();
}
