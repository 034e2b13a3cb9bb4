import { mutationText } from '../../src/common/model/entry-text';
import { ROOTS } from '../../src/common/model/ids';
import { openTrace } from '../../src/reading/readers/open-trace';

/** Opens a trace for the duration of `use`, and returns what `use` returns. */
export async function withTrace(path, use) {
  const trace = await openTrace(path);
  try {
    return await use(trace);
  } finally {
    trace.close();
  }
}

export const childrenOf = (trace, list) => trace.children(list, 0, trace.childCount(list));

/** Yields each entry, except the parts of values, together with the scopes that are above it. */
export function* walk(trace, list = ROOTS, above = []) {
  for (const entry of childrenOf(trace, list)) {
    yield { entry, above };
    if (entry.role === 'scope') yield* walk(trace, entry.children, [...above, entry]);
  }
}

/**
 * A trace as the indented text that tests expect. A scope's only result is on the scope's own line,
 * as in `f => 1`, and `!` follows a scope that threw. Other entries read like these:
 *
 *   sum = 6                      a value or a write
 *   sum = 4950 (899 skipped)     a write that follows some that were not kept
 *   items changed: [1] added 3   a mutation, whose parts are not listed
 *   console.log: hello           output, and likewise an uncaught error
 */
export function treeOf(path) {
  return withTrace(path, (trace) => linesOf(trace, childrenOf(trace, ROOTS)).join('\n'));
}

const OUTCOME_SUFFIXES = { threw: ' !', unfinished: ' (unfinished)' };

function linesOf(trace, entries) {
  return entries.flatMap((entry) => {
    if (entry.role === 'mutation') return `${entry.name} changed: ${mutationText(entry)}`;
    const children = entry.children === undefined ? [] : childrenOf(trace, entry.children);
    const isScope = entry.role === 'scope';
    const result = isScope ? inlineResultAmong(children) : undefined;
    const childLines = linesOf(
      trace,
      children.filter((child) => child !== result),
    );
    const ownLine = isScope ? scopeLine(entry, result) : valueLine(entry);
    return [ownLine, ...childLines.map((line) => `  ${line}`)];
  });
}

function inlineResultAmong(children) {
  const results = children.filter(({ role }) => role === 'result');
  return results.length === 1 && results[0].children === undefined ? results[0] : undefined;
}

function scopeLine({ name, outcome }, result) {
  return name + (result ? ` => ${result.text}` : '') + (OUTCOME_SUFFIXES[outcome] ?? '');
}

function valueLine({ role, kind, name, text, write }) {
  if (role === 'output' || kind === 'uncaught') return `${name}: ${text}`;
  if (write?.skipped) return `${name} = ${text} (${write.skipped} skipped)`;
  if (role === 'result') return name ? `${name} => ${text}` : `=> ${text}`;
  return name ? `${name} = ${text}` : text;
}

/** Removes the indentation of a template literal, and its first and last line break. */
export function dedent(text) {
  const lines = text.replace(/^\n|\n *$/g, '').split('\n');
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent)).join('\n');
}
