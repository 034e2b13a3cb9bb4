import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../model/input-error';
import { parseTraceName } from './trace-name';

/** The same trace of the latest earlier run in the folder, as `app_5.2.db` for `app_7.2.db`. */
export function previousRun(path: string): string {
  const [latest] = earlierRuns(path).sort((a, b) => b.runNumber - a.runNumber);
  if (!latest) throw new InputError(`There is no earlier run beside ${basename(path)}.`);
  return join(dirname(path), latest.name);
}

function earlierRuns(path: string): { name: string; runNumber: number }[] {
  const current = parseTraceName(basename(path));
  if (current?.runNumber === undefined) return [];
  const { stem, traceNumber, runNumber } = current;
  return readdirSync(dirname(path)).flatMap((name) => {
    const other = parseTraceName(name);
    if (other?.runNumber === undefined) return [];
    const isSameTrace = other.stem === stem && other.traceNumber === traceNumber;
    return isSameTrace && other.runNumber < runNumber ? { name, runNumber: other.runNumber } : [];
  });
}
