import { InputError } from '../../common/model/input-error';

export interface KnownVersions {
  /** What the version numbers, such as "trace format". */
  subject: string;
  oldest: number;
  newest: number;
}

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
