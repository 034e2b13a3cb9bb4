import { parseValue } from './logged-value';

/** An escape, a character literal, a bracket or a double quote. The first two are only skipped. */
const DELIMITER = /\\.|'[^\\]'|[()[\]{}"]/g;

/** A value of a Flushing log that may go on in the following lines. */
export class PendingValue {
  /**
   * The lines that the program printed after the value. They must be added after it, and the value
   * cannot be added until it is known whether it is its scope's result.
   */
  readonly outputAfter: string[] = [];
  /** The value starts with a bracket or a quote, so its end can be found. */
  private readonly isDelimited: boolean;
  private readonly isOneWord: boolean;
  private openBrackets = 0;
  private isInString = false;

  /** `source` is `name = text` or only a text, and grows with each line that is added. */
  constructor(public source: string) {
    const text = parseValue(source).text.trimStart();
    this.isDelimited = /^[([{"]/.test(text);
    this.isOneWord = /^\S+$/.test(text);
    this.trackDelimiters(text);
  }

  /** A bracket or a string is still open, so the next line is surely part of the value. */
  get mustContinue(): boolean {
    return this.isDelimited && (this.openBrackets > 0 || this.isInString);
  }

  /** Free text, such as a `pp` function prints, may go on for any number of lines. */
  get mayContinue(): boolean {
    return !this.isDelimited && !this.isOneWord;
  }

  addLine(line: string): void {
    this.source += `\n${line}`;
    this.trackDelimiters(line);
  }

  private trackDelimiters(text: string): void {
    if (!this.isDelimited) return;
    for (const [token] of text.matchAll(DELIMITER)) {
      if (token === '"') {
        this.isInString = !this.isInString;
      } else if (!this.isInString && token.length === 1) {
        this.openBrackets += '([{'.includes(token) ? 1 : -1;
      }
    }
  }
}
