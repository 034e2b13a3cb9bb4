// The wording of entries that are not scopes, which the commands, the exports and the editor share.
//
//   sum = 4950  (899 earlier writes not kept)
//   items changed: [1] added 3
//   console.log: hello
import type { Entry, MutatedPart } from './entry';
import { plural } from './text';
import type { StackFrame } from './value';

/** A row has room for about this many changes. */
const PARTS_PER_ROW = 4;

/** What stands between an entry's name and its value or, for a mutation, its `mutationText`. */
export function signOf({ role, kind }: Pick<Entry, 'role' | 'kind'>): string {
  if (role === 'result') return ' => ';
  if (role === 'mutation') return ' changed: ';
  return role === 'output' || kind === 'uncaught' ? ': ' : ' = ';
}

/** Such as `.count 1 → 2, .items[1] added 3`. */
export function mutationText(
  { mutation, preview, text }: Pick<Entry, 'mutation' | 'preview' | 'text'>,
  maxParts = PARTS_PER_ROW,
): string {
  if (!mutation) return `now ${preview ?? text}`;
  if (mutation.parts.length === 0) return 'in a part that is not shown';
  const texts = mutation.parts.slice(0, maxParts).map(mutatedPartText);
  if (mutation.hasMore || mutation.parts.length > maxParts) texts.push('… and more');
  return texts.join(', ');
}

export function mutatedPartText(part: MutatedPart): string {
  return `${part.path} ${changeText(part)}`.trimStart();
}

function changeText(part: MutatedPart): string {
  if (part.movedFrom !== undefined) return `moved here from [${part.movedFrom}]`;
  if (part.old === undefined) return `added ${part.new}`;
  if (part.new === undefined) return `removed ${part.old}`;
  return part.old === part.new ? `replaced by another ${part.new}` : `${part.old} → ${part.new}`;
}

/**
 * The text to show where a printed text gets only one line. A table loses its frame, since its top
 * edge alone would fill that line.
 */
export function unframedText({ name, text, preview }: Entry): string {
  const printed = preview ?? text;
  if (name !== 'console.table') return printed;
  const rows = printed.split('\n').filter((line) => line.startsWith('│'));
  return (
    rows.map((row) => row.replace(/^│ *| *│$/g, '').replace(/ +│ +/g, ' │ ')).join('\n') || printed
  );
}

/** Such as `899 earlier writes not kept`. It is empty if `skipped` is 0 or missing. */
export function skippedText(skipped: number | undefined): string {
  return skipped ? `${plural(skipped, 'earlier write')} not kept` : '';
}

/** Such as `at withdraw (bank.ts:12:11)`. As in Node's own stacks, columns count from 1 here. */
export function frameText({ name, path, line, column }: StackFrame): string {
  if (!path) return `at ${name || '<anonymous>'}`;
  const place = `${path}:${line}:${column + 1}`;
  return name ? `at ${name} (${place})` : `at ${place}`;
}
