import { InputError } from '../../common/model/input-error';

export interface KnownVersions {
  /** What the message calls the thing that has versions, such as "trace format". */
  subject: string;
  oldest: number;
  newest: number;
}

/** Throws an `InputError` unless this Typetrace can read the version that the file has. */
export function checkVersion(path: string, version: number, known: KnownVersions): void {
  const found = `${path} has ${known.subject} version ${version}`;
  if (version > known.newest) {
    throw new InputError(
      `${found}, which is newer than this Typetrace reads (${known.newest}). Update Typetrace.`,
    );
  }
  if (version < known.oldest) {
    throw new InputError(`${found}; the oldest that Typetrace reads is ${known.oldest}.`);
  }
}
