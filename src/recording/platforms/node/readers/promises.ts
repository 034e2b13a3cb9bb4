// A promise's state and outcome. No handler is attached, so a rejection stays unhandled.
import { Shape } from '../../../../common/format/codes';
import { indexOf, keys, slice, toNumber } from '../../../runtime/builtins';
import { kinds } from '../../../runtime/seam/object-kinds';
import { Summary, UNREADABLE } from '../../../runtime/seam/summary';
import { lookInsidePromise, type Sighting } from './engine-slots';
import { canBeClassified } from './safe-calls';

/** That of a promise's outcome. A deeper one is the target of a proxy. */
const OUTCOME_INDENTATION = 4;

const ESCAPES = Object.assign(Object.create(null) as Record<string, string | undefined>, {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
});
const { fromCharCode } = String;

export function readPromise(promise: object, className: string): Summary | undefined {
  if (!kinds.isPromise(promise) || !canBeClassified(promise)) return undefined;
  const sightings = lookInsidePromise(promise);
  if (!sightings || sightings.length === 0) return undefined;
  const first = sightings[0]!;
  const summary = new Summary(className);
  if (isMark(first, '<pending>')) summary.add('state', 'pending');
  else if (isRejected(sightings)) summary.add('state', 'rejected').add('reason', valueOf(first));
  else summary.add('state', 'fulfilled').add('value', valueOf(first));
  return summary.addProperties(promise, keys(promise));
}

function isMark({ text, style }: Sighting, mark: string): boolean {
  return style === 'special' && text === mark;
}

function isRejected(sightings: Sighting[]): boolean {
  for (let i = 1; i < sightings.length; i++) if (isMark(sightings[i]!, '<rejected>')) return true;
  return false;
}

/** Node hands over an object as it is, but a primitive only as text. */
function valueOf({ object, text, style, indentation, moreCharacters }: Sighting): unknown {
  if (object) return indentation > OUTCOME_INDENTATION ? Summary.proxyOf(object) : object;
  if (style === 'string') return Summary.cutString(stringOf(text), moreCharacters);
  if (style === 'number') return toNumber(text);
  if (style === 'boolean') return text === 'true';
  if (style === 'null') return null;
  if (style === 'undefined') return undefined;
  if (style === 'bigint' || style === 'symbol') return new Summary(text, Shape.Atom);
  return text === '<Revoked Proxy>' ? new Summary('Proxy { <revoked> }', Shape.Atom) : UNREADABLE;
}

/** Undoes Node's quotes and escapes. */
function stringOf(literal: string): string {
  let text = '';
  let from = 1;
  for (let at = indexOf(literal, '\\'); at >= 0; at = indexOf(literal, '\\', from)) {
    const letter = literal[at + 1]!;
    const digitCount = letter === 'x' ? 2 : letter === 'u' ? 4 : 0;
    const end = at + 2 + digitCount;
    text += slice(literal, from, at);
    if (digitCount > 0) text += fromCharCode(toNumber(`0x${slice(literal, at + 2, end)}`));
    else text += ESCAPES[letter] ?? letter;
    from = end;
  }
  return text + slice(literal, from, -1);
}
