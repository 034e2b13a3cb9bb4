/** A fault in what the user gave us. The message names the cause and is shown as it is. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A trace holds something that no writer would have produced. The rest of it may still be read. */
export class DamageError extends InputError {
  /** `reason` is a clause, such as `value 7 is missing`. */
  constructor(
    readonly reason: string,
    path = 'The trace',
  ) {
    super(`${path} is damaged: ${reason}.`);
  }
}

export const NOT_A_TRACE = 'NOT_A_TRACE';

/** The file may well be intact, but it is not a trace. */
export class NotATraceError extends InputError {
  readonly code = NOT_A_TRACE;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

const REASONS: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ELOOP: 'its symbolic links form a loop',
};

export function cannotRead(path: string, error: unknown): InputError {
  const reason = REASONS[codeOf(error) ?? ''] ?? messageOf(error);
  return new InputError(`Cannot read ${path}: ${reason}.`);
}
