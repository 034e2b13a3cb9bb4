import type { StackFrame } from '../../../common/model/value';
import type { Destination } from './destination';

/** Copies the code units of `text` into an array, from the index `at` on. */
export type TextCopier = (text: string, at: number) => void;

export type Matcher = (text: string) => boolean;

/** What the core needs of the process or page that it runs in. */
export interface Host {
  /** Where entries go unless a tracer takes them. The core asks once. */
  mainDestination(): Destination;

  /**
   * From now on the host must call `programEnded` and `exceptionWasUncaught` in program-end.ts.
   * The core calls this before it opens each sink.
   */
  watchProgramEnd(): void;

  /**
   * The frames of an error's stack, at their places in the source. It must run none of the program's
   * code, and leave `error.stack` to be what it would have been. A host may leave this out.
   */
  readStack?(error: object): StackFrame[] | undefined;

  /** The last part of a source file's path, for a message. */
  baseName(path: string): string;

  /** Compiles a regular expression whose matches do not set the program's `RegExp.$1`. */
  matcherFor?(pattern: string): Matcher;

  /** The host's fastest way to copy long strings into `units`. It must keep lone surrogates. */
  textCopierFor(units: Uint16Array): TextCopier;
}

/** It inherits the platform's methods, for the reason given in platform.ts. */
export const host = {} as Host;

export function setHost(platformHost: Host): void {
  Object.setPrototypeOf(host, platformHost);
}
