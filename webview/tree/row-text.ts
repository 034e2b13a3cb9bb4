// The text of a row, such as `total(40, 5) => 45` or `price = 40 → 45`.
import type { Row, ScopeInputs } from '../../src/common/model/protocol';
import { phrasesOfEntry, type Phrase } from '../text/entry-phrases';
import { changeSegments, valueKind, type Segment } from '../text/segments';

/** A scope's name, inputs and result are separate phrases, so that a narrow row shows all three. */
export function phrasesOfRow(row: Row): Phrase[] {
  const { name, inputs } = row;
  const changed = changeSegments(row.change);
  if (row.role !== 'scope') return phrasesOfEntry(row, changed);
  if (!inputs || changed) return [scopeHeader(name, changed), scopeEnding(row)];
  const [opening, closing] = inputs.of === 'call' ? ['(', ')'] : [' ', ''];
  return [
    [['name', name.slice(0, inputs.nameLength)]],
    [['sign', opening], ...inputSegments(inputs)],
    [['sign', closing + name.slice(inputs.nameLength)], ...scopeEnding(row)],
  ];
}

function inputSegments({ values }: ScopeInputs): Segment[] {
  return values.flatMap(({ name, text }, i): Segment[] => [
    ['sign', (i > 0 ? ', ' : '') + (name ? `${name} = ` : '')],
    [valueKind(text), text],
  ]);
}

/** What changes in a scope itself is either its name (`old → new`) or how it ended. */
function scopeHeader(name: string, changed: Segment[] | undefined): Segment[] {
  if (!changed) return [['name', name]];
  const isRenamed = changed.at(-1)?.[1] === name;
  return isRenamed ? changed : [['name', name], ['sign', ' ('], ...changed, ['sign', ')']];
}

function scopeEnding({ outcome, summary, resultChange }: Row): Segment[] {
  if (outcome === 'threw') return [['error', summary ? ` threw ${summary}` : ' threw']];
  const ending: Segment[] = [];
  if (summary !== undefined) {
    const result: Segment[] = changeSegments(resultChange) ?? [[valueKind(summary), summary]];
    ending.push(['sign', ' => '], ...result);
  }
  if (outcome === 'unfinished') ending.push(['warning', ' unfinished']);
  return ending;
}
