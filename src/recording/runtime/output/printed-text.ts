// Turns a printed text into the value of an entry: without colours, and with its secrets hidden.
import { NodeFlag, Shape } from '../../../common/format/codes';
import type { StackFrame } from '../../../common/model/value';
import { REDACTED } from '../../../common/secrets/labelled-values';
import { indexOf, slice, toText } from '../builtins';
import type { CaptureRules } from '../capture/capture-rules';
import { stackOf, writeStack } from '../capture/error-stack';
import type { Redaction } from '../capture/redaction';
import { Snapshot } from '../capture/snapshot';
import type { Tape } from '../capture/tape';
import { kinds } from '../seam/object-kinds';
import type { Site } from '../site';
import type { PrintingMethod } from './own-sites';
import { withSecretCellsHidden } from './printed-table';

export interface ConsoleCall {
  method: PrintingMethod;
  /** Missing if the caller is not instrumented. */
  site: Site | undefined;
  /** Missing if the platform could not see them. */
  args: unknown[] | undefined;
}

const COLOUR_START = '\x1b[';

/** The value is a line with one string. That has the stack of the first error that was printed. */
export function tapeOfPrinted(printed: string, call: ConsoleCall, rules: CaptureRules): Tape {
  const { redaction } = rules;
  let text = withSecretArgumentsHidden(withoutColours(printed), call, redaction);
  if (call.method === 'table') text = withSecretCellsHidden(text, redaction);
  const stack = firstStackAmong(call.args ?? []);

  const snapshot = new Snapshot(rules);
  const { tape } = snapshot;
  const length = snapshot.keptLength(text, rules.maxStringLength);
  const flags = stack ? NodeFlag.HasStack : NodeFlag.None;
  tape.node(Shape.LogArguments, '', 0, 1);
  tape.node(Shape.String, redaction.scrub(text, length), text.length - length, 0, undefined, flags);
  if (stack) writeStack(tape, stack);
  return tape;
}

function firstStackAmong(args: unknown[]): StackFrame[] | undefined {
  for (let i = 0; i < args.length; i++) {
    if (kinds.isNativeError(args[i])) return stackOf(args[i] as object);
  }
  return undefined;
}

function withoutColours(text: string): string {
  let result = '';
  let copiedEnd = 0;
  for (let at = indexOf(text, COLOUR_START); at >= 0; at = indexOf(text, COLOUR_START, at + 1)) {
    let end = at + COLOUR_START.length;
    while (end < text.length && indexOf('0123456789;', text[end]!) >= 0) end++;
    if (text[end] !== 'm') continue;
    result += slice(text, copiedEnd, at);
    copiedEnd = end + 1;
  }
  return result + slice(text, copiedEnd);
}

/** For `console.log(password)`, where only the source shows that the text is a secret. */
function withSecretArgumentsHidden(
  text: string,
  { site, args }: ConsoleCall,
  redaction: Redaction,
): string {
  const names = site?.spec.argumentNames ?? [];
  // After a spread, or a wrapper that adds a prefix, we cannot tell which name a value has.
  const areAligned = args?.length === names.length;
  for (let i = 0; i < names.length; i++) {
    if (areAligned) {
      if (redaction.hidesValue(names[i]!, args[i])) text = withValueHidden(text, args[i]);
    } else if (mayHideAny(names[i]!, args, redaction)) {
      return REDACTED;
    }
  }
  return text;
}

function mayHideAny(name: string, args: unknown[] | undefined, redaction: Redaction): boolean {
  if (!args) return redaction.mostSecretOf(name) !== undefined;
  for (let i = 0; i < args.length; i++) if (redaction.hidesValue(name, args[i])) return true;
  return false;
}

/** Hides all of `text` unless there is just one place in it where `value` can be. */
function withValueHidden(text: string, value: unknown): string {
  if (typeof value !== 'string' && typeof value !== 'number') return REDACTED;
  const secret = withoutColours(toText(value));
  if (secret === '') return text;
  const at = indexOf(text, secret);
  if (at < 0 || indexOf(text, secret, at + 1) >= 0) return REDACTED;
  return slice(text, 0, at) + REDACTED + slice(text, at + secret.length);
}
