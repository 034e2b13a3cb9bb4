import { ROOTS } from '../../src/common/model/ids';
import { openTrace } from '../../src/reading/readers/open-trace';

export async function withTrace(path, use) {
  const trace = await openTrace(path);
  try {
    return await use(trace);
  } finally {
    trace.close();
  }
}

export const childrenOf = (trace, list) => trace.children(list, 0, trace.childCount(list));

/** Every entry of a trace but the parts of values, with the scopes above it. */
export function* walk(trace, list = ROOTS, above = []) {
  for (const entry of childrenOf(trace, list)) {
    yield { entry, above };
    if (entry.role === 'scope') yield* walk(trace, entry.children, [...above, entry]);
  }
}

/** A trace as tests write it: a sole result in the header, `!` after a scope that threw. */
export function treeOf(path) {
  return withTrace(path, (trace) => linesOf(trace, childrenOf(trace, ROOTS)).join('\n'));
}

function linesOf(trace, entries) {
  return entries.flatMap((entry) => {
    const { role, name, text, outcome } = entry;
    let children = entry.children === undefined ? [] : childrenOf(trace, entry.children);
    let line = name
      ? `${name} ${role === 'result' ? '=>' : '='} ${text}`
      : role === 'result'
        ? `=> ${text}`
        : text;
    if (role === 'scope') {
      const [sole, second] = children.filter((child) => child.role === 'result');
      const isHoisted = sole && !second && sole.children === undefined;
      children = children.filter((child) => !isHoisted || child !== sole);
      const mark = { threw: ' !', unfinished: ' (unfinished)' }[outcome] ?? '';
      line = name + (isHoisted ? ` => ${sole.text}` : '') + mark;
    }
    return [line, ...linesOf(trace, children).map((below) => `  ${below}`)];
  });
}

/** Removes a template's first and last line break and its indentation. */
export function dedent(text) {
  const lines = text.replace(/^\n|\n *$/g, '').split('\n');
  const indent = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent)).join('\n');
}
