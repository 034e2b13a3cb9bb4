import { elapsedNs, formatDuration } from '../model/duration';
import { formatLocation } from '../model/location';
import { ROOTS, type Entry, type ListId, type Trace } from '../model/trace';

export interface TextOptions {
  /** Show a scope's result in its header. */
  valuesFirst?: boolean;
  times?: boolean;
  /** Start each line with the id of the scope that holds it. */
  entryIds?: boolean;
  /** Roots have depth 0. */
  maxDepth?: number;
  /** Print only this entry and what is under it. */
  root?: Entry;
}

const PAGE = 256;

interface OpenList {
  id: ListId;
  entries: Iterator<Entry>;
}

/**
 * The tree as ppx_minidebug's viewer prints it, an entry at a time. A value's own line breaks are
 * left as they are. Memory grows with the depth of the tree only.
 */
export function* textTree(trace: Trace, options: TextOptions = {}): Generator<string> {
  const roots = options.root ? [options.root].values() : eachChild(trace, ROOTS);
  const path: OpenList[] = [{ id: ROOTS, entries: roots }];
  const onPath = new Set([ROOTS]);
  for (let list; (list = path.at(-1));) {
    const next = list.entries.next();
    if (next.done) {
      onPath.delete(list.id);
      path.pop();
      continue;
    }
    const entry = next.value;
    const indent = '  '.repeat(path.length - 1);
    const prefix = options.entryIds ? `${indent}#${list.id} ` : indent;
    const id = entry.children;
    if (id === undefined || trace.childCount(id) === 0) {
      yield prefix + leafLine(entry);
      continue;
    }

    const results = options.valuesFirst ? trace.results(id, 2) : [];
    const sole = results.length === 1 ? results[0]?.entry : undefined;
    const hoisted = sole?.children === undefined ? sole : undefined;
    yield prefix + headerLine(entry, hoisted, options.times ?? false);

    if (path.length > (options.maxDepth ?? Infinity)) continue;
    if (onPath.has(id)) {
      yield `${indent}  <damaged: this scope contains itself>`;
      continue;
    }
    onPath.add(id);
    const entries = results.length ? resultsFirst(trace, id, !hoisted) : eachChild(trace, id);
    path.push({ id, entries });
  }
}

function* eachChild(trace: Trace, list: ListId): Generator<Entry> {
  // Counted once, so that the trace of a running program has an end.
  const count = trace.childCount(list);
  for (let offset = 0; offset < count; offset += PAGE) {
    yield* trace.children(list, offset, Math.min(PAGE, count - offset));
  }
}

function* resultsFirst(trace: Trace, list: ListId, withResults: boolean): Generator<Entry> {
  for (const wanted of withResults ? [true, false] : [false]) {
    for (const entry of eachChild(trace, list)) {
      if ((entry.role === 'result') === wanted) yield entry;
    }
  }
}

function leafLine({ role, name, text }: Entry): string {
  return name === '' ? text : `${name} ${role === 'result' ? '=>' : '='} ${text}`;
}

function headerLine(entry: Entry, result: Entry | undefined, times: boolean): string {
  const { name, text } = entry;
  const title = `[${entry.tag}] ${name && text ? `${name}: ${text}` : name + text}`;
  const place = entry.location ? ` @ ${formatLocation(entry.location)}` : '';
  const ns = times ? elapsedNs(entry) : undefined;
  const time = ns === undefined ? '' : ` <${formatDuration(ns)}>`;
  if (!result) return title + place + time;
  const resultName = result.name === '' || result.name === name ? '' : `${result.name} = `;
  return `${title} => ${resultName}${result.text}${time}${place}`;
}
