// Tells our own mistakes from bad input, so that we never blame a user's file for them.
import { messageOf } from './input-error';

/** True unless the user's input or the operating system (a full disk, say) caused the error. */
export function isBug(error: unknown): boolean {
  // `instanceof` would not do, since each bundle and thread has its own copy of the class.
  const { name, syscall } = (error ?? {}) as { name?: unknown; syscall?: unknown };
  return name !== 'InputError' && syscall === undefined;
}

/** Call this first in a `catch` that is meant only for bad input. */
export function rethrowBug(error: unknown): undefined {
  if (isBug(error)) throw error;
  return undefined;
}

/** What to tell the user about any error. */
export function describeError(error: unknown): string {
  if (!isBug(error)) return messageOf(error);
  const cause = messageOf(error).replace(/\.$/, '');
  return `Internal error: ${cause}. This is a bug in Typetrace, not a fault in your files.`;
}

export function stackOf(error: unknown): string {
  const stack = (error as { stack?: unknown } | null | undefined)?.stack;
  return typeof stack === 'string' ? stack : String(error);
}
