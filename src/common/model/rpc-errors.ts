import { isBug, stackOf } from './bugs';
import { codeOf, InputError, messageOf } from './input-error';

/** An error as JSON, which is all that travels between an extension and its page. */
export interface SentError {
  message: string;
  code?: string;
  /** Present only for a bug of ours. */
  stack?: string;
}

export function sendError(error: unknown): SentError {
  const stack = isBug(error) ? stackOf(error) : undefined;
  return { message: messageOf(error), code: codeOf(error), stack };
}

export function receiveError({ message, code, stack }: SentError): Error {
  if (stack === undefined) return Object.assign(new InputError(message), { code });
  return Object.assign(new Error(message), { code, stack });
}

/**
 * Options for birpc, which by itself would send an `Error` as `{}`. They also switch its timeout
 * off. `onError` sees each error that arrives. In birpc's messages, `e` is the error of a reply.
 */
export function errorSerialization(onError: (error: Error) => void = () => {}): {
  timeout: number;
  serialize(message: { e?: unknown }): unknown;
  deserialize(message: { e?: SentError }): unknown;
} {
  return {
    timeout: -1,
    serialize: (message) =>
      message.e === undefined ? message : { ...message, e: sendError(message.e) },
    deserialize(message) {
      if (message.e === undefined) return message;
      const error = receiveError(message.e);
      onError(error);
      return { ...message, e: error };
    },
  };
}
