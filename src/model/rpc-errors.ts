import { messageOf } from './input-error';

/**
 * birpc sends a rejection as it is, but between an extension and its page only JSON travels, and
 * an `Error` arrives as `{}`. These options send its message.
 */
export const ERRORS_AS_TEXT = {
  timeout: -1,
  serialize: (message: { e?: unknown }): unknown =>
    message.e === undefined ? message : { ...message, e: messageOf(message.e) },
  deserialize: (message: { e?: string }): unknown =>
    message.e === undefined ? message : { ...message, e: new Error(message.e) },
};
