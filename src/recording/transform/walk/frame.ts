import ts from 'typescript';
import type { Condition } from './edits';
import { isAsync, isFunctionValue, type FunctionNode } from '../syntax/nodes';

/**
 * One function body, or the module's, and the code that talks to its `Activation`. Every call goes
 * through `?.`, so a function that is turned into a string and run elsewhere runs untraced.
 */
export class Frame {
  /** The variable that holds the activation. */
  readonly self: string;
  /** Holds a value between its evaluation and its use. */
  readonly temp: string;
  private readonly error: string;
  isUsed = false;
  hasScopes = false;
  readonly sites: number[] = [];
  /** Whether its sites' levels and names alone tell that a run of it has nothing to do for us. */
  isGated: boolean;
  /** The site of the function's result, if it is recorded. */
  resultSite: number | undefined;
  /** Whether falling off the end, or a bare `return`, records `undefined`. */
  recordsUndefined = false;
  /** Whether the `return` statements are instrumented. */
  watchesReturns = false;
  recordsYields = false;
  /** In an async function that was compiled to a state machine: the call that makes it. */
  machine: ts.Expression | undefined;
  /** Names declared with `var`, as parameters, or as functions in inner blocks. */
  readonly hoistedNames = new Set<string>();
  readonly ifScoped: Condition = () => this.hasScopes;

  constructor(
    readonly prefix: string,
    readonly depth: number,
    readonly fn?: FunctionNode,
  ) {
    this.self = `${prefix}f${depth}`;
    this.temp = `${prefix}v${depth}`;
    this.error = `${prefix}e`;
    // A generator goes on under whoever resumes it, unless its activation sees to that.
    this.isGated = fn !== undefined && fn.asteriskToken === undefined;
  }

  get isAsyncGenerator(): boolean {
    return this.fn?.asteriskToken !== undefined && isAsync(this.fn);
  }

  /** An expression for a new activation. */
  start(gate?: number): string {
    return `typeof ${this.prefix}=="function"?${this.prefix}().start(${gate ?? ''}):void 0`;
  }

  call(method: string, ...args: (string | number | undefined)[]): string {
    return `${this.self}?.${method}(${args.filter((arg) => arg !== undefined).join(',')})`;
  }

  /**
   * What follows a `try` block so that the scopes from `slot` inwards end with it. With the stack
   * full these calls can throw, which must not replace the program's own outcome.
   */
  handlers(slot: number, last = this.call('leave', slot)): string {
    const { error } = this;
    const onError = `try{${this.call('threw', error, slot)}}catch{${this.self}.isUnwinding=true}throw ${error}`;
    return `catch(${error}){${onError}}finally{try{${last}}catch{}}`;
  }

  /** The two halves of `(first, temp = (expression), then, temp)`. */
  passing(expression: ts.Expression, then: string, first?: string): [string, string] {
    // Assigned directly, an anonymous function or class would be named after the variable.
    const unnamed = isFunctionValue(expression) ? '0,' : '';
    const opening = `(${first ? `${first},` : ''}${this.temp}=(${unnamed}`;
    return [opening, `),${then},${this.temp})`];
  }

  noteHoisted(node: ts.Node): void {
    const isNested = ts.isFunctionDeclaration(node) && node.parent !== this.fn?.body;
    if (isNested && node.name) this.hoistedNames.add(node.name.text);
  }
}
