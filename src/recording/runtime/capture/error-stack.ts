import type { StackFrame } from '../../../common/model/value';

/** The frames of an error's stack, if they can be read without changing what the program does. */
export function stackOf(_error: object): StackFrame[] | undefined {
  return undefined;
}
