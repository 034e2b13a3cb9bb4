// Works out what could be plotted when the user selects a row.
import type { Address } from '../../../common/model/address';
import { idOfScope, type Entry, type Variable } from '../../../common/model/entry';
import { ROOTS } from '../../../common/model/ids';
import type { Plottable } from '../../../common/model/numbers';
import type { Trace } from '../../../common/model/trace';
import { partAt, type Value } from '../../../common/model/value';
import { callNameOf } from '../enclosing-call';
import { linesTo } from '../lines';
import { plotPlaceOf } from './series-collector';

const MAX_PATHS = 100;
const MAX_PARTS_TRIED = 2000;
const PLOTTED_TENSOR_STATISTICS = ['mean', 'min', 'max'];

/**
 * The numbers in the selected value, or in the selected scope's result. If a part of a value is
 * selected, the numbers in that part come first. Returns nothing if there is no number.
 */
export function plottableAt(trace: Trace, address: Address): Plottable | undefined {
  // From the top down, these are scopes, then perhaps a value, and then perhaps parts of the value.
  const lines = linesTo(trace, address);
  const scopeCount = lines.findLastIndex(({ entry }) => entry.role === 'scope') + 1;
  const holder = lines[scopeCount - 1]?.entry;
  const entry = lines[scopeCount]?.entry ?? trace.results(idOfScope(holder!), 1)[0]?.entry;
  const value = entry?.id === undefined ? undefined : trace.value(entry.id);
  if (!entry || !value) return undefined;

  // The parts of a set or of a log have no names, and go by their positions.
  const selectedPath = lines
    .slice(scopeCount + 1)
    .map((part) => part.entry.name || String(part.position));
  const selectedPart = partAt(value, selectedPath);
  const selectedPaths = selectedPart ? pathsToNumbers(selectedPart, selectedPath) : [];
  const paths = withoutDuplicates([...selectedPaths, ...pathsToNumbers(value, [])]);
  if (paths.length === 0) return undefined;

  const variable = plottedVariableOf(entry);
  const start = (variable && entry.write?.path) ?? [];
  const wholePaths = paths.map((path) => [...start, ...path]);
  const subject = {
    name: variable?.name ?? entry.write?.source ?? entry.name,
    call: callNameOf(trace, holder ? idOfScope(holder) : ROOTS),
    isResult: entry.role === 'result',
    isVariable: variable !== undefined,
    place: plotPlaceOf(entry.location ?? holder?.location, variable),
    path: wholePaths[0]!,
  };
  return { subject, paths: wholePaths };
}

/** A write such as `losses[step] = …` has another target each time, so its own site is plotted. */
function plottedVariableOf({ name, variable, write }: Entry): Variable | undefined {
  return write && write.source !== name ? undefined : variable;
}

/** Searches breadth first. Each path that is returned starts with `rootPath`. */
function pathsToNumbers(root: Value, rootPath: string[]): string[][] {
  const paths: string[][] = [];
  const queue = [{ value: root, path: rootPath }];
  for (const { value, path } of queue) {
    if (value.number !== undefined) paths.push(path);
    if (value.tensor) paths.push(...PLOTTED_TENSOR_STATISTICS.map((name) => [...path, name]));
    if (paths.length >= MAX_PATHS) break;
    for (const part of value.parts().slice(0, MAX_PARTS_TRIED - queue.length)) {
      queue.push({ value: part, path: [...path, part.name] });
    }
  }
  return paths;
}

function withoutDuplicates(paths: string[][]): string[][] {
  const pathByText = new Map(paths.map((path) => [path.join('\n'), path]));
  return [...pathByText.values()];
}
