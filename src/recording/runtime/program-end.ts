// What the core does when the program ends or an exception goes uncaught. The platform learns of
// these events, and calls `programEnded` and `exceptionWasUncaught`. In a worker, "the program" is
// that worker.
import { SafeMap } from './builtins';
import { releaseHeldWrites } from './held-writes';
import type { Sink } from './seam/sink';
import { untraced } from './untraced';

/** The running body of a module. Unlike a function's, it cannot be put in a `try`. */
interface ModuleBody {
  abandon(error: unknown, isFatal: boolean): void;
}

/** Set once the program has ended. Code can still run after that, so each entry is then flushed. */
export let exitCodeIfEnded: number | undefined;

const openSinks = new SafeMap<Sink, true>();
const moduleBodies: ModuleBody[] = [];

export function addOpenSink(sink: Sink): void {
  openSinks.set(sink, true);
}

export function removeOpenSink(sink: Sink): void {
  openSinks.delete(sink);
}

export function addModuleBody(body: ModuleBody): void {
  moduleBodies[moduleBodies.length] = body;
}

/** Completes every open trace. Call it again if the exit code changes. */
export function programEnded(exitCode: number): void {
  if (exitCode === exitCodeIfEnded) return;
  releaseHeldWrites();
  exitCodeIfEnded = exitCode;
  untraced(() => openSinks.forEach((_, sink) => sink.recordExit(exitCode)));
}

/** Ends the top-level scopes that `error` has unwound. `isFatal` says that it ends the program. */
export function exceptionWasUncaught(error: unknown, isFatal: boolean): void {
  for (let i = moduleBodies.length - 1; i >= 0; i--) moduleBodies[i]!.abandon(error, isFatal);
}
