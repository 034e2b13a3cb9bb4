import type MagicString from 'magic-string';
import type ts from 'typescript';
import type { Change } from '../../../common/model/shifts';

/** Decides, once the whole file has been walked, whether an edit is made. */
export type Condition = () => boolean;

interface Step {
  /** Returns the change that it made. */
  apply: (text: MagicString) => Change;
  when: Condition;
}

const ALWAYS: Condition = () => true;

/** What stands before may be a keyword with no space after it, as in `else{`. */
function spaced(code: string): string {
  return /^[\w$]/.test(code) ? ` ${code}` : code;
}

/**
 * Insertions by original offset. Where several meet, the one made later goes outside, so a node is
 * edited after its children.
 */
export class Edits {
  private readonly steps: Step[] = [];
  private readonly openingParentheses = new Set<number>();
  private readonly ends = new Set<number>();

  get isEmpty(): boolean {
    return !this.steps.some((step) => step.when());
  }

  wrap(node: ts.Node, before: string, after: string, when = ALWAYS): void {
    this.before(node.getStart(), before, when);
    this.after(node.end, after, when);
  }

  /** Text that belongs to what starts at `offset`. */
  before(offset: number, code: string, when = ALWAYS): void {
    if (code.startsWith('(')) this.openingParentheses.add(offset);
    this.insert('prependRight', offset, spaced(code), when);
  }

  /** Text that belongs to what ends at `offset`. */
  after(offset: number, code: string, when = ALWAYS): void {
    this.ends.add(offset);
    this.insert('appendLeft', offset, code, when);
  }

  /** Keeps the line breaks of what it replaces, so that no later line moves. */
  replace(start: number, end: number, code: string, when = ALWAYS): void {
    if (code.startsWith('(')) this.openingParentheses.add(start);
    this.ends.add(end);
    const apply = (text: MagicString): Change => {
      const lineBreaks = text.original.slice(start, end).replace(/[^\n]/g, '');
      const replacement = spaced(code) + lineBreaks;
      text.update(start, end, replacement);
      return { start, end, length: replacement.length };
    };
    this.steps.push({ apply, when });
  }

  /** Whether a statement that starts here could now be read as a call on the line above. */
  opensParenthesisAt(offset: number): boolean {
    return this.openingParentheses.has(offset);
  }

  endsAt(offset: number): boolean {
    return this.ends.has(offset);
  }

  /** Returns the changes that were made. */
  applyTo(text: MagicString): Change[] {
    return this.steps.filter((step) => step.when()).map((step) => step.apply(text));
  }

  private insert(
    side: 'prependRight' | 'appendLeft',
    offset: number,
    code: string,
    when: Condition,
  ): void {
    const apply = (text: MagicString): Change => {
      text[side](offset, code);
      return { start: offset, end: offset, length: code.length };
    };
    this.steps.push({ apply, when });
  }
}
