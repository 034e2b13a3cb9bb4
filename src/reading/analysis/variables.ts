// A variable's values come from several sites: the one that declares it, and each write to it or to
// one of its properties. This tells which entries belong together.
import type { Variable } from '../../common/model/entry';
import type { EntryBatch } from '../../common/model/entry-batch';
import { isStepNamed, partAt, type Value } from '../../common/model/value';

/** It is the same for all the entries of one label, so a pass may remember it by the label. */
export function variableAt(batch: EntryBatch, i: number): Variable | undefined {
  const { variable, declaredAt } = batch.label(i);
  const write = batch.write(i);
  return write ? { name: write.root, declaredAt } : variable;
}

/** Tells a variable from the others of its name. `path` is that of the file. */
export function variableKey(path: string, { name, declaredAt }: Variable): string {
  return `${name} ${declaredAt?.line} ${declaredAt?.column} ${path}`;
}

/**
 * What the entry at `i` says of the part of its variable at `path`. For `['a', 'b']`, that is known
 * from `x = …`, from `x.a = …` and from `x.a.b = …`, but not from `x.c = …`.
 */
export function variablePartAt(batch: EntryBatch, i: number, path: string[]): Value | undefined {
  const written = batch.write(i)?.path;
  if (!written) return partAt(batch.value(i), path);
  const isCovered = written.length <= path.length && areOnOneWay(written, path);
  return isCovered ? partAt(batch.value(i), path.slice(written.length)) : undefined;
}

/** Whether one of the paths begins with the other. */
export function areOnOneWay(written: string[], wanted: string[]): boolean {
  return written.every((name, n) => n >= wanted.length || isStepNamed(name, wanted[n]!));
}
