import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../model/input-error';

const NUMBERED = /^(.*)_(\d+)((?:\.\d+)?\.db)$/;

/** The trace beside `path` that has its name, and the next lower number. */
export function previousRun(path: string): string {
  const [, stem, own, ending] = NUMBERED.exec(basename(path)) ?? [];
  const earlier = (own ? readdirSync(dirname(path)) : []).flatMap((name) => {
    const [, otherStem, number, otherEnding] = NUMBERED.exec(name) ?? [];
    const isEarlier = otherStem === stem && otherEnding === ending && Number(number) < Number(own);
    return isEarlier ? { name, number: Number(number) } : [];
  });
  const [latest] = earlier.sort((a, b) => b.number - a.number);
  if (!latest) throw new InputError(`There is no earlier run beside ${basename(path)}.`);
  return join(dirname(path), latest.name);
}
