// Chrome's trace event format, which Perfetto and the browsers' profilers open. A lane is a thread.
import type { ScopeId } from '../../common/model/ids';
import type { Trace } from '../../common/model/trace';
import type { OnProgress } from '../analysis/entries';
import { oneLine, placeOf } from '../analysis/one-line';
import { toJson } from './json-tree';
import { spansOf, valuesOfSpan } from './spans';

export function* chromeEvents(
  trace: Trace,
  root: ScopeId,
  onProgress?: OnProgress,
): Generator<string> {
  const naming = (what: string, tid: number, name: string): string =>
    toJson({
      ph: 'M',
      cat: '__metadata',
      name: `${what}_name`,
      pid: 1,
      tid,
      ts: 0,
      args: { name },
    });
  yield `{"displayTimeUnit":"ns","traceEvents":[\n${naming('process', 1, trace.run.name ?? 'trace')}`;
  let lanes = 0;
  for (const { scope, entry, lane, fromNs, toNs } of spansOf(trace, root, onProgress)) {
    if (lane === lanes) yield `,\n${naming('thread', ++lanes, `lane ${lanes}`)}`;
    const args = {
      ...Object.fromEntries(valuesOfSpan(trace, scope)),
      '(id)': scope,
      '(source)': placeOf(entry.location),
      '(outcome)': entry.outcome === 'returned' ? undefined : entry.outcome,
    };
    const times = { ts: fromNs / 1000, dur: (toNs - fromNs) / 1000 };
    const event = { ph: 'X', cat: entry.tag, name: oneLine(entry.name), pid: 1, tid: lane + 1 };
    yield `,\n${toJson({ ...event, ...times, args })}`;
  }
  yield '\n]}\n';
}
