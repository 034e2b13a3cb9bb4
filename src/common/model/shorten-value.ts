import { abbreviate } from './text';

/** A string, which may have been cut, or else a bracket, a comma or the start of a remark. */
const TOKEN = /"(?:\\.|[^"\\])*"?|[[\]{},…]/g;
const CLOSING_SIGNS: Record<string, string> = { '[': ']', '{': ' }' };

/**
 * Cuts a value's text to about `maxLength`, after a whole item if it can, and closes the brackets
 * that are then open. `{ sku: "s0", price: 12.5 }` becomes `{ sku: "s0", … }`.
 */
export function shortenValue(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  const start = abbreviate(text, maxLength).slice(0, -1);
  const closers: string[] = [];
  const closing = (): string => closers.toReversed().join('');
  let afterLastItem: string | undefined;
  let isInString = false;
  for (const { 0: token, index } of start.matchAll(TOKEN)) {
    const closer = CLOSING_SIGNS[token];
    if (closer) closers.push(closer);
    else if (token.startsWith('"')) isInString = token.length === 1 || !token.endsWith('"');
    else if (token === '…') afterLastItem = `${start.slice(0, index)}…${closing()}`;
    else if (token !== ',') closers.pop();
    else if (closers.length > 0) afterLastItem = `${start.slice(0, index)}, …${closing()}`;
  }
  const shortened = afterLastItem ?? `${start}…${isInString ? '"' : ''}${closing()}`;
  return shortened.length < text.length ? shortened : text;
}
