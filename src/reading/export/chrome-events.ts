// Chrome's trace event format, which Perfetto and the browsers' profilers open. Events of one
// thread must nest, so each lane is shown as a thread of its own.
import type { ScopeId } from '../../common/model/ids';
import type { Trace } from '../../common/model/trace';
import type { OnProgress } from '../analysis/entries';
import { oneLine, fileAndLineOf } from '../analysis/one-line';
import { toJson } from './json-tree';
import { spansOf, valuesOfSpan, type ExportedSpan } from './spans';

const Phase = { Metadata: 'M', Complete: 'X' } as const;
const PROCESS_ID = 1;
const NS_PER_MICROSECOND = 1000;

export function* chromeEvents(
  trace: Trace,
  root: ScopeId,
  onProgress?: OnProgress,
): Generator<string> {
  const processName = nameEvent('process_name', threadIdOf(0), trace.run.name ?? 'trace');
  yield `{"displayTimeUnit":"ns","traceEvents":[\n${toJson(processName)}`;
  let namedLanes = 0;
  for (const span of spansOf(trace, root, onProgress)) {
    if (span.lane === namedLanes) {
      const threadId = threadIdOf(span.lane);
      yield `,\n${toJson(nameEvent('thread_name', threadId, `lane ${threadId}`))}`;
      namedLanes++;
    }
    yield `,\n${toJson(spanEvent(trace, span))}`;
  }
  yield '\n]}\n';
}

function threadIdOf(lane: number): number {
  return lane + 1;
}

function nameEvent(kind: 'process_name' | 'thread_name', threadId: number, name: string): object {
  return {
    ph: Phase.Metadata,
    cat: '__metadata',
    name: kind,
    pid: PROCESS_ID,
    tid: threadId,
    ts: 0,
    args: { name },
  };
}

function spanEvent(trace: Trace, { scope, entry, lane, fromNs, toNs }: ExportedSpan): object {
  return {
    ph: Phase.Complete,
    cat: entry.tag,
    name: oneLine(entry.name),
    pid: PROCESS_ID,
    tid: threadIdOf(lane),
    ts: fromNs / NS_PER_MICROSECOND,
    dur: (toNs - fromNs) / NS_PER_MICROSECOND,
    args: {
      ...Object.fromEntries(valuesOfSpan(trace, scope).textsByName),
      '(id)': scope,
      '(source)': fileAndLineOf(entry.location),
      '(outcome)': entry.outcome === 'returned' ? undefined : entry.outcome,
    },
  };
}
