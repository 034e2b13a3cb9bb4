import { Shape } from '../../../common/format/codes';
import type { StackFrame } from '../../../common/model/value';
import { SafeWeakMap } from '../builtins';
import { host } from '../seam/host';
import { untraced } from '../untraced';
import type { Tape } from './tape';

/** An error is often recorded many times as it is passed on, and reading its stack is slow. */
const knownStacks = new SafeWeakMap<object, StackFrame[]>();

/** The frames of an error's stack, if they can be read without changing what the program does. */
export function stackOf(error: object): StackFrame[] | undefined {
  const frames = knownStacks.get(error) ?? untraced(() => host.readStack?.(error));
  if (!frames) return undefined;
  knownStacks.set(error, frames);
  return frames.length > 0 ? frames : undefined;
}

export function writeStack(tape: Tape, frames: StackFrame[]): void {
  tape.node(Shape.Array, 'Array', 0, frames.length);
  for (let i = 0; i < frames.length; i++) {
    const { name, path, line, column } = frames[i]!;
    tape.node(Shape.Array, 'Array', 0, 4);
    tape.string(name, 0);
    tape.string(path, 0);
    tape.number(line);
    tape.number(column);
  }
}
