// OpenTelemetry's OTLP in its JSON encoding: one request, with the run as one trace.
import { createHash } from 'node:crypto';
import { ROOTS, type ScopeId } from '../../common/model/ids';
import { pointsAtSource } from '../../common/model/location';
import type { Trace } from '../../common/model/trace';
import type { OnProgress } from '../analysis/entries';
import { oneLine } from '../analysis/one-line';
import { toJson } from './json-tree';
import { spansOf, valuesOfSpan } from './spans';

const INTERNAL_SPAN = 1;
const STATUS_ERROR = 2;

function attribute(key: string, value: string | number): object {
  const typed = typeof value === 'number' ? { intValue: String(value) } : { stringValue: value };
  return { key, value: typed };
}

function spanIdOf(scope: ScopeId): string {
  return scope.toString(16).padStart(16, '0');
}

export function* otlp(trace: Trace, root: ScopeId, onProgress?: OnProgress): Generator<string> {
  const { name = 'trace', startedAt, pid } = trace.run;
  const startedMs = Date.parse(startedAt ?? '') || Date.now();
  const traceId = createHash('md5').update(`${name} ${startedMs} ${pid} ${root}`).digest('hex');
  const unixNs = (ns: number): string =>
    String(BigInt(startedMs) * 1_000_000n + BigInt(Math.round(ns)));
  const resource = toJson({ attributes: [attribute('service.name', oneLine(name))] });
  yield `{"resourceSpans":[{"resource":${resource},"scopeSpans":[{"scope":{"name":"typetrace"},"spans":[`;
  let joint = '';
  for (const { scope, parent, entry, fromNs, toNs } of spansOf(trace, root, onProgress)) {
    const { location, outcome } = entry;
    const values = valuesOfSpan(trace, scope);
    const attributes = [...values].map(([key, text]) => attribute(`typetrace.value.${key}`, text));
    if (pointsAtSource(location)) {
      attributes.push(attribute('code.file.path', location.path.toWellFormed()));
      attributes.push(attribute('code.line.number', location.startLine));
    }
    const message = outcome === 'threw' ? (values.get('(exception)') ?? outcome) : outcome;
    const span = {
      traceId,
      spanId: spanIdOf(scope),
      parentSpanId: parent === ROOTS || scope === root ? undefined : spanIdOf(parent),
      name: oneLine(entry.name) || '(scope)',
      kind: INTERNAL_SPAN,
      startTimeUnixNano: unixNs(fromNs),
      endTimeUnixNano: unixNs(toNs),
      attributes,
      status: outcome === 'returned' ? undefined : { code: STATUS_ERROR, message },
    };
    yield `${joint}\n${toJson(span)}`;
    joint = ',';
  }
  yield '\n]}]}]}\n';
}
