// The formats before version 3 describe some values in another way:
//
//   before                                    since
//   [Promise]                                 Promise { state: "pending" }
//   URLSearchParams {}                        URLSearchParams(1) { "a" => "1" }
//   Buffer(2) [104, 105]                      Buffer(2) "hi"
//   "postgres://ada:pw@db"                    "postgres://ada:<redacted>@db"
//   Socket { _readableState: …, … }           Socket { readable: "paused", … }
//
// Those files have only the text to go by. The values may be given in either order.
import type { Value } from '../../../common/model/value';

const OPAQUE = /^\[([A-Z]\w*)\]$/;
const ONCE_EMPTY =
  /^(?:(?:Headers|URLSearchParams|AbortController|DataView) \{\}|\w*ArrayBuffer\(\d+\))$/;
const CLASS_NAME = /^[\w$]*/;
const UNREADABLE = '<unreadable>';
const REDACTED = '<redacted>';

/** Fields in which Node keeps the state of its streams, messages and web classes. */
const INTERNAL_FIELD =
  /^(?:_readableState|_writableState|outputData|\[Symbol\((?:state|k[A-Z]\w*)\)\])$/;

/** Whether the two may be one value, of which the formats have nothing to compare. */
export function areDescribedOtherwise(a: Value, b: Value): boolean {
  return isOlderDescription(a, b) || isOlderDescription(b, a);
}

/** Whether the formats chose other parts of one of Node's objects. Only those in both compare. */
export function isSummaryOfOther(a: Value, b: Value): boolean {
  if (!a.head || !b.head || classNameOf(a.head) !== classNameOf(b.head)) return false;
  const hasInternals = (value: Value): boolean =>
    value.parts().some(({ name }) => INTERNAL_FIELD.test(name));
  const hasUnreadable = (value: Value): boolean =>
    value.parts().some((part) => !part.head && part.text() === UNREADABLE);
  return hasInternals(a) !== hasInternals(b) || hasUnreadable(a) !== hasUnreadable(b);
}

function isOlderDescription(older: Value, newer: Value): boolean {
  const [olderText, newerText] = [older.text(), newer.text()];
  if (!newer.head && newerText.includes(REDACTED)) return couldBeRedacted(olderText, newerText);
  const opaqueClass = OPAQUE.exec(olderText)?.[1];
  if (opaqueClass === 'Proxy') return newerText.includes('Proxy');
  if (opaqueClass) return classNameOf(newerText) === opaqueClass;
  if (olderText.endsWith('{}') && newerText.endsWith(`{ ${UNREADABLE} }`)) return true;
  if (classNameOf(olderText) !== classNameOf(newerText)) return false;
  return ONCE_EMPTY.test(olderText) || isSameBuffer(older, olderText, newerText);
}

/** The text between the redacted parts must be there, in order. */
function couldBeRedacted(clear: string, redacted: string): boolean {
  const pieces = redacted.split(REDACTED);
  let from = 0;
  for (const piece of pieces) {
    const at = clear.indexOf(piece, from);
    if (at < 0) return false;
    from = at + piece.length;
  }
  return clear.startsWith(pieces[0]!) && clear.endsWith(pieces.at(-1)!);
}

function isSameBuffer(older: Value, olderText: string, newerText: string): boolean {
  const size = /^Buffer\(\d+\) (?=\[)/.exec(olderText)?.[0];
  if (!size || !newerText.startsWith(`${size}"`)) return false;
  const bytes = Uint8Array.from(older.parts(), ({ number }) => number ?? 0);
  // The last character may have been cut in two.
  const start = new TextDecoder().decode(bytes, { stream: true });
  return newerText.startsWith(size + JSON.stringify(start).slice(0, -1));
}

function classNameOf(text: string): string {
  return CLASS_NAME.exec(text)![0];
}
