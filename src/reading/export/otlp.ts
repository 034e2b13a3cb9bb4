// OpenTelemetry's protocol, OTLP, in its JSON encoding. The file is one export request, and each
// scope is a span in it. "Trace" and "scope" in the JSON's field names are OpenTelemetry's terms.
import { createHash } from 'node:crypto';
import { ROOTS, type ScopeId } from '../../common/model/ids';
import { pointsAtSource, type Location } from '../../common/model/location';
import type { Trace } from '../../common/model/trace';
import type { OnProgress } from '../analysis/entries';
import { oneLine } from '../analysis/one-line';
import { toJson } from './json-tree';
import { spansOf, valuesOfSpan, type SpanValues } from './spans';

const SPAN_KIND_INTERNAL = 1;
const STATUS_CODE_ERROR = 2;
const SPAN_ID_HEX_DIGITS = 16;
const NS_PER_MS = 1_000_000n;

export function* otlp(trace: Trace, root: ScopeId, onProgress?: OnProgress): Generator<string> {
  const { name = 'trace', startedAt, pid } = trace.run;
  const startedMs = Date.parse(startedAt ?? '') || Date.now();
  // A trace id has 16 bytes, as an MD5 does. The same export of a run always gets the same id.
  const traceId = createHash('md5').update(`${name} ${startedMs} ${pid} ${root}`).digest('hex');
  const unixNs = (ns: number): string =>
    String(BigInt(startedMs) * NS_PER_MS + BigInt(Math.round(ns)));
  const resource = toJson({ attributes: [attribute('service.name', oneLine(name))] });

  yield `{"resourceSpans":[{"resource":${resource},"scopeSpans":[{"scope":{"name":"typetrace"},"spans":[`;
  let separator = '';
  for (const { scope, parent, entry, fromNs, toNs } of spansOf(trace, root, onProgress)) {
    const { outcome } = entry;
    const values = valuesOfSpan(trace, scope);
    const message = outcome === 'threw' ? (values.exception ?? outcome) : outcome;
    const span = {
      traceId,
      spanId: spanIdOf(scope),
      parentSpanId: parent === ROOTS || scope === root ? undefined : spanIdOf(parent),
      name: oneLine(entry.name) || '(scope)',
      kind: SPAN_KIND_INTERNAL,
      startTimeUnixNano: unixNs(fromNs),
      endTimeUnixNano: unixNs(toNs),
      attributes: attributesOf(values, entry.location),
      status: outcome === 'returned' ? undefined : { code: STATUS_CODE_ERROR, message },
    };
    yield `${separator}\n${toJson(span)}`;
    separator = ',';
  }
  yield '\n]}]}]}\n';
}

function spanIdOf(scope: ScopeId): string {
  return scope.toString(16).padStart(SPAN_ID_HEX_DIGITS, '0');
}

function attributesOf({ textsByName }: SpanValues, location: Location | undefined): object[] {
  const attributes = [...textsByName].map(([name, text]) =>
    attribute(`typetrace.value.${name}`, text),
  );
  if (pointsAtSource(location)) {
    attributes.push(attribute('code.file.path', location.path.toWellFormed()));
    attributes.push(attribute('code.line.number', location.startLine));
  }
  return attributes;
}

/** The JSON encoding writes a 64-bit integer as a string. */
function attribute(key: string, value: string | number): object {
  const typed = typeof value === 'number' ? { intValue: String(value) } : { stringValue: value };
  return { key, value: typed };
}
