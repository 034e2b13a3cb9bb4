import type MagicString from 'magic-string';
import type ts from 'typescript';
import type { Replacement } from '../../../common/model/shifts';

/** Decides whether an edit is made. It is asked only after the whole file has been walked. */
export type EditCondition = () => boolean;

interface PendingEdit {
  apply: (text: MagicString) => Replacement;
  when: EditCondition;
}

const ALWAYS: EditCondition = () => true;

/**
 * The edits that a walk collects, at offsets in the unedited text. Where several insertions meet at
 * one offset, the later one goes outside the earlier. So a handler must visit a node's children
 * before it wraps the node.
 */
export class Edits {
  private readonly pending: PendingEdit[] = [];
  private readonly parenthesisOffsets = new Set<number>();
  private readonly endOffsets = new Set<number>();

  get isEmpty(): boolean {
    return !this.pending.some((edit) => edit.when());
  }

  wrap(node: ts.Node, before: string, after: string, when = ALWAYS): void {
    this.before(node.getStart(), before, when);
    this.after(node.end, after, when);
  }

  /** Inserts code that belongs to the node that starts at `offset`. */
  before(offset: number, code: string, when = ALWAYS): void {
    if (code.startsWith('(')) this.parenthesisOffsets.add(offset);
    this.insert('prependRight', offset, withLeadingSpace(code), when);
  }

  /** Inserts code that belongs to the node that ends at `offset`. */
  after(offset: number, code: string, when = ALWAYS): void {
    this.endOffsets.add(offset);
    this.insert('appendLeft', offset, code, when);
  }

  /** Keeps the line breaks of the replaced text, so that no later line moves. */
  replace(start: number, end: number, code: string, when = ALWAYS): void {
    if (code.startsWith('(')) this.parenthesisOffsets.add(start);
    this.endOffsets.add(end);
    const apply = (text: MagicString): Replacement => {
      const lineBreaks = text.original.slice(start, end).replace(/[^\n]/g, '');
      const replacement = withLeadingSpace(code) + lineBreaks;
      text.update(start, end, replacement);
      return { start, end, length: replacement.length };
    };
    this.pending.push({ apply, when });
  }

  /** Whether an edit puts `(` at `offset`. */
  opensParenthesisAt(offset: number): boolean {
    return this.parenthesisOffsets.has(offset);
  }

  /** Whether an edit changes the end of the node that ends at `offset`. */
  endsAt(offset: number): boolean {
    return this.endOffsets.has(offset);
  }

  /** Makes the edits whose conditions hold, and returns what each of them changed. */
  applyTo(text: MagicString): Replacement[] {
    return this.pending.filter((edit) => edit.when()).map((edit) => edit.apply(text));
  }

  private insert(
    side: 'prependRight' | 'appendLeft',
    offset: number,
    code: string,
    when: EditCondition,
  ): void {
    const apply = (text: MagicString): Replacement => {
      text[side](offset, code);
      return { start: offset, end: offset, length: code.length };
    };
    this.pending.push({ apply, when });
  }
}

/** The code may land right after a keyword, as in `else{`, and must not merge with it. */
function withLeadingSpace(code: string): string {
  return /^[\w$]/.test(code) ? ` ${code}` : code;
}
