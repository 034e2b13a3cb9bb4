// The text of a row, such as `total => 45` or `price = 40 → 45`.
import type { Row } from '../../src/common/model/protocol';
import { changeSegments, valueKind, type Segment } from '../text/segments';

export function segmentsOf(row: Row): Segment[] {
  const { name, text } = row;
  const changed = changeSegments(row.change);
  const value: Segment[] = changed ?? [[valueKind(text), text]];
  switch (row.role) {
    case 'damage':
      return [['warning', text]];
    case 'exception':
      return [['error', 'threw '], ...(changed ?? [['error', text] as Segment])];
    case 'result':
      // ppx_minidebug gives some results the name `=>`.
      if (name === '' || name === '=>') return [['sign', '=> '], ...value];
      return [['name', name], ['sign', ' => '], ...value];
    case 'value':
    case 'write':
    case 'mutation':
    case 'output':
      return name ? [['name', name], ['sign', ' = '], ...value] : value;
    case 'scope':
      return [...scopeHeader(name, changed), ...scopeEnding(row)];
  }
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
