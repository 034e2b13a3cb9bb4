// The text of an entry that is not a scope, such as `sum = 45` or `cart changed: .total 40 → 45`.
import type { MutatedPart } from '../../src/common/model/entry';
import {
  mutatedPartText,
  mutationText,
  signOf,
  skippedText,
} from '../../src/common/model/entry-text';
import type { DetailsPart, ShownEntry } from '../../src/common/model/protocol';
import { valueKind, type Segment } from './segments';

/** A run of text that is cut on its own, so that a long one cannot push the next out of view. */
export type Phrase = Segment[];

const MUTATED_PARTS_PER_ROW = 4;

/** In a comparison, `changed` takes the place of the value. */
export function phrasesOfEntry(entry: ShownEntry, changed?: Segment[]): Phrase[] {
  const { role, name, text } = entry;
  const value: Segment[] = changed ?? [[valueKind(text), text]];
  const error: Segment[] = changed ?? [['error', text]];
  switch (role) {
    case 'damage':
      return [[['warning', text]]];
    case 'exception':
      return [[['error', 'threw '], ...error]];
    case 'uncaught':
      return [[['error', `${name.replace(/^<(.*)>$/, '$1')}: `], ...error]];
    case 'output':
      return [[['sign', name && name + signOf({ role })], ...(changed ?? [printedSegment(entry)])]];
    case 'mutation':
      return [
        [['name', name], ['sign', signOf({ role })], ...(changed ?? mutationSegments(entry))],
      ];
    case 'result':
      // ppx_minidebug gives some results the name `=>`.
      if (name === '' || name === '=>') return [[['sign', '=> '], ...value]];
      return [[['name', name], ['sign', ' => '], ...value]];
    default: {
      const phrase: Phrase = name ? [['name', name], ['sign', ' = '], ...value] : value;
      return [phrase, ...remarkPhrases(skippedText(entry.skippedWrites))];
    }
  }
}

/** The details pane shows a value as it is, and lists a mutation's changes on lines of their own. */
export function phrasesOfPart(part: DetailsPart): Phrase[] {
  const { role, name, remark } = part;
  // Output of several lines starts below its name, so that a table stays aligned.
  if (role === 'output' && part.text.includes('\n'))
    return phrasesOfEntry({ ...part, text: `\n${part.text}` });
  if (role === 'output' || role === 'uncaught') return phrasesOfEntry(part);
  const note = remark ?? skippedText(part.skippedWrites);
  const shownName = role === 'mutation' ? `${name} at the end` : name;
  const value = phrasesOfEntry({ role: 'value', name: shownName, text: part.text });
  return [...value, ...remarkPhrases(note)];
}

export function printedSegment({ level, text }: ShownEntry): Segment {
  return [level === 'error' || level === 'warning' ? level : '', text];
}

/** `.count 1 → 2`, with the old and the new value coloured as in a comparison. */
export function mutatedPartSegments(part: MutatedPart): Segment[] {
  const text = mutatedPartText(part);
  if (part.movedFrom !== undefined) return [['sign', text]];
  const segments: Segment[] = [];
  if (part.old !== undefined && part.old !== part.new) segments.push(['old', part.old]);
  if (segments.length > 0 && part.new !== undefined) segments.push(['sign', ' → ']);
  if (part.new !== undefined) segments.push(['new', part.new]);
  // The shared wording ends in the values, and what comes before them is the path and a verb.
  const valuesLength = segments.reduce((length, segment) => length + segment[1].length, 0);
  return [['sign', text.slice(0, text.length - valuesLength)], ...segments];
}

export function plainText(phrases: Phrase[]): string {
  return phrases
    .flat()
    .map(([, text]) => text)
    .join('')
    .trim();
}

function mutationSegments(entry: ShownEntry): Segment[] {
  const { parts = [], hasMore } = entry.mutation ?? {};
  if (parts.length === 0) return [['', mutationText(entry)]];
  const segments = parts
    .slice(0, MUTATED_PARTS_PER_ROW)
    .flatMap((part, i): Segment[] => [['sign', i > 0 ? ', ' : ''], ...mutatedPartSegments(part)]);
  const isCut = hasMore || parts.length > MUTATED_PARTS_PER_ROW;
  return isCut ? [...segments, ['sign', ', … and more']] : segments;
}

function remarkPhrases(remark: string): Phrase[] {
  return remark ? [[['remark', ` (${remark})`]]] : [];
}
