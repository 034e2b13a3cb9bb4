// `typetrace/runtime`: the one copy of the recorder in a thread. Instrumented code, the loader and
// the plugins use it; it is not for programs to import.
import { earlyThread } from './writer-thread';
import { rootScope } from './current-scope';
import { hideThread, watchThreadEnd } from './thread-end';
import { TracedFile } from './traced-file';

export { createTracer, formatWith, log, printers } from './api';

/** Sets up before the program runs, while the built-ins are still Node's own. */
export function prepare(): void {
  rootScope();
  watchThreadEnd();
  hideThread(earlyThread?.worker);
}

export function file(path: string, sitesJson: string, sourceBase64: string): TracedFile {
  return new TracedFile(path, sitesJson, sourceBase64);
}

/** For test runners, which kill their workers once the tests have ended. */
export function markWhole(): void {
  rootScope().recorder.markWhole();
}
