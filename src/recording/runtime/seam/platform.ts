// The seam between the runtime's core and the platform that it runs on. The core uses only the
// language's own built-ins, and gets everything else through the interfaces in this folder. The
// platform calls back into the core through program-end.ts.
//
// A platform's code runs inside the traced program, under the core's rules: it must take hold of
// the built-ins that it needs before the program can patch them, and never change what the program
// does.
import { setAsyncContext, type AsyncContext } from './async-context';
import { setHost, type Host } from './host';
import { setObjectKinds, type ObjectKinds } from './object-kinds';

export interface Platform {
  host: Host;
  asyncContext: AsyncContext;
  objectKinds: ObjectKinds;
}

/**
 * A platform's entry file calls this once, before any traced code runs. The core's modules are
 * loaded earlier than that, so none of them may use the platform while it loads.
 *
 * Each part becomes the prototype of a constant that the core imports. V8 compiles a call through a
 * constant as a direct call, where a variable that is assigned here would cost every traced call.
 */
export function installPlatform(platform: Platform): void {
  setHost(platform.host);
  setAsyncContext(platform.asyncContext);
  setObjectKinds(platform.objectKinds);
}
