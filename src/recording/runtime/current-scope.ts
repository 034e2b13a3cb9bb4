import { Recorder } from './recorder';
import { Scope } from './scope';
import { context } from './seam/async-context';
import { host } from './seam/host';

let root: Scope | undefined;

/** The root of the thread's main trace, which is the one that no tracer has made. */
export function rootScope(): Scope {
  if (root) return root;
  const destination = host.mainDestination();
  root = new Scope(new Recorder(destination), destination.settings.level);
  return root;
}

export function currentScope(): Scope {
  // Every traced call comes here, so the call of `rootScope` is avoided where it can be.
  return context.current ?? root ?? rootScope();
}

/** Runs `work` with `scope` as the current scope. */
export function runIn<T>(scope: Scope, work: () => T): T {
  const outer = context.current;
  context.current = scope;
  try {
    return work();
  } finally {
    context.current = outer;
  }
}
