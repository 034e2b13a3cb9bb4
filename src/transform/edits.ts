import type MagicString from 'magic-string';
import type ts from 'typescript';

/** Decides, once the whole file has been walked, whether an edit is made. */
export type Condition = () => boolean;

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
  private readonly steps: { apply: (text: MagicString) => void; when: Condition }[] = [];
  private readonly openingParentheses = new Set<number>();
  private readonly ends = new Set<number>();

  wrap(node: ts.Node, before: string, after: string, when = ALWAYS): void {
    this.before(node.getStart(), before, when);
    this.after(node.end, after, when);
  }

  /** Text that belongs to what starts at `offset`. */
  before(offset: number, code: string, when = ALWAYS): void {
    if (code.startsWith('(')) this.openingParentheses.add(offset);
    this.steps.push({ apply: (text) => text.prependRight(offset, spaced(code)), when });
  }

  /** Text that belongs to what ends at `offset`. */
  after(offset: number, code: string, when = ALWAYS): void {
    this.ends.add(offset);
    this.steps.push({ apply: (text) => text.appendLeft(offset, code), when });
  }

  /** Keeps the line breaks of what it replaces, so that no later line moves. */
  replace(start: number, end: number, code: string, when = ALWAYS): void {
    if (code.startsWith('(')) this.openingParentheses.add(start);
    this.ends.add(end);
    const apply = (text: MagicString): void => {
      const lineBreaks = text.original.slice(start, end).replace(/[^\n]/g, '');
      text.update(start, end, spaced(code) + lineBreaks);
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

  /** Returns how many edits were made. */
  applyTo(text: MagicString): number {
    const made = this.steps.filter((step) => step.when());
    for (const step of made) step.apply(text);
    return made.length;
  }
}
