// Records what the console prints. The console formats its arguments once, as it does untraced, and
// we take the finished text. Up to three events lead to an entry:
//
//   linkNextCall   trace code says which line is about to call the console
//   enterCall      the platform says which method is running, and with which arguments
//   recordPrinted  the platform hands over the text, just before it is written
import { NO_PARENT, StoredRole } from '../../../common/format/codes';
import type { Scope } from '../scope';
import { context } from '../seam/async-context';
import type { Site } from '../site';
import { tracing } from '../untraced';
import { ownSite, type PrintingMethod } from './own-sites';
import { tapeOfPrinted, type ConsoleCall } from './printed-text';

let linkedSite: Site | undefined;
let runningCall: ConsoleCall | undefined;

/** Trace code passes a call's last argument through this, so that all others have been evaluated. */
export function linkNextCall(site: Site): <T>(lastArgument: T) => T {
  return (lastArgument) => {
    linkedSite = site;
    return lastArgument;
  };
}

/** Trace code passes the call's result through this, since a mock may have printed nothing. */
export function unlink<T>(result: T): T {
  linkedSite = undefined;
  return result;
}

/** The scope that a line would go under if it were printed now. */
export function scopeForOutput(): Scope | undefined {
  const scope = context.current;
  if (!scope || scope.id === NO_PARENT || scope.level === 0 || tracing.isSuspended) return;
  const { recorder } = scope;
  return recorder.destination.settings.console && recorder.isRecording ? scope : undefined;
}

/** Describes the call that is starting. It takes the link, so that no inner call gets that. */
export function startCall(method: PrintingMethod, args: unknown[] | undefined): ConsoleCall {
  const site = linkedSite;
  linkedSite = undefined;
  return { method, site, args };
}

/** Takes what is printed from now on to come from `call`. Pass the result to `leaveCall`. */
export function enterCall(call: ConsoleCall): ConsoleCall | undefined {
  const outer = runningCall;
  // `console.table` prints by calling `console.log`, and the line is still the table's.
  const isDelegated = outer !== undefined && call.site === undefined && delegates(outer.method);
  runningCall = isDelegated ? outer : call;
  return outer;
}

export function leaveCall(outer: ConsoleCall | undefined): void {
  runningCall = outer;
}

/** `likelyMethod` names the entry if the method was called through a reference that we missed. */
export function recordPrinted(text: string, likelyMethod: PrintingMethod): void {
  const scope = scopeForOutput();
  if (!scope) return;
  const call = runningCall ?? startCall(likelyMethod, undefined);
  const { recorder } = scope;
  const site = call.site ?? ownSite(`console.${call.method}`);
  const tape = tapeOfPrinted(text, call, recorder.rules);
  recorder.recordTape(StoredRole.Output, site, scope.id, tape);
}

function delegates(method: PrintingMethod): boolean {
  switch (method) {
    case 'assert':
    case 'count':
    case 'dirxml':
    case 'group':
    case 'groupCollapsed':
    case 'table':
    case 'timeEnd':
    case 'timeLog':
      return true;
    default:
      return false;
  }
}
