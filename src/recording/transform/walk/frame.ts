// Writes the calls by which trace code talks to the runtime.
//
// Each run of an instrumented body gets an `Activation` (see ../../runtime/activation.ts). The
// examples in this folder and in ../handlers shorten the trace code's names: `$t` is the file's
// prefix, `f` holds the activation, `v` is the temporary, and `s` holds a scope.
import ts from 'typescript';
import type { SiteIndex } from '../../../common/model/site';
import { isAsync, isFunctionValue, type FunctionNode } from '../syntax/nodes';
import type { EditCondition } from './edits';
import type { ScopeSlot } from './ids';
import { Temporaries } from './temporaries';

/** The methods of `Activation` and their arguments. A `string` is the code of an expression. */
interface ActivationCalls {
  open: [scope: SiteIndex];
  clause: [scope: SiteIndex];
  adopt: [logScope: SiteIndex];
  leave: [from: ScopeSlot];
  threw: [error: string, from: ScopeSlot];
  end: [];
  value: [site: SiteIndex, value: string];
  receiver: [site: SiteIndex, value: string];
  bound: [site: SiteIndex, value: string];
  write: [site: SiteIndex, value: string, ...ownerAndKeys: string[]];
  peek: [owner?: string, key?: string];
  stepped: [oldValue: string, step: 1 | -1];
  leavesLoop: [];
  beginsModule: [];
  endsModule: [];
  returns: [value: string, result: SiteIndex | undefined];
  awaits: [value: string];
  pauses: [];
  resumes: [];
  pauser: [];
  iterates: [iterable: string, isAsync: boolean];
  steps: [stateMachine: string, recordsUndefined: boolean, result: SiteIndex | undefined];
}

/** What the walk knows about one body: that of a function, a static block or the module. */
export class Frame {
  /** The variable that holds the activation. */
  readonly activation: string;
  /** The variable that holds a value between its evaluation and its use. */
  readonly temp: string;
  readonly temporaries: Temporaries;
  private readonly caughtError: string;

  readonly sites: SiteIndex[] = [];
  needsActivation = false;
  hasScopes = false;
  /** For an edit that is needed only if the body turns out to open a scope. */
  readonly ifHasScopes: EditCondition = () => this.hasScopes;
  /**
   * Whether a call may run with no activation when the level and the filters switch off all of
   * `sites`. The runtime then decides that at the start of the call.
   */
  isGated: boolean;

  /** The site of the function's result, if the result is recorded. */
  resultSite: SiteIndex | undefined;
  /** Whether a bare `return`, or reaching the end of the body, records `undefined`. */
  recordsUndefined = false;
  /** Whether each `return` statement tells the activation its value. */
  instrumentsReturns = false;
  recordsYields = false;
  /** In an async function that was compiled to a state machine, the call that creates it. */
  stateMachine: ts.Expression | undefined;
  /** The names of the parameters, the `var`s, and the functions declared in inner blocks. */
  readonly hoistedNames = new Set<string>();

  constructor(
    readonly prefix: string,
    /** How many other bodies enclose this one. It keeps their variables apart. */
    readonly depth: number,
    readonly fn?: FunctionNode,
  ) {
    this.activation = `${prefix}f${depth}`;
    this.temp = `${prefix}v${depth}`;
    this.temporaries = new Temporaries(`${prefix}w${depth}_`);
    this.caughtError = `${prefix}e`;
    // A generator always needs its activation, or it would go on in the scope that resumes it.
    this.isGated = fn !== undefined && fn.asteriskToken === undefined;
  }

  get isAsyncGenerator(): boolean {
    return this.fn?.asteriskToken !== undefined && isAsync(this.fn);
  }

  /**
   * An expression that creates an activation. It gives `undefined` in a function that was turned
   * into a string and runs elsewhere, such as in a browser, so that the function still works there.
   */
  newActivation(gate?: SiteIndex): string {
    return `typeof ${this.prefix}=="function"?${this.prefix}().start(${gate ?? ''}):void 0`;
  }

  /** `f?.method(args)`, which does nothing if there is no activation. */
  call<Method extends keyof ActivationCalls>(
    method: Method,
    ...args: ActivationCalls[Method]
  ): string {
    return `${this.activation}?.${method}(${args.filter((arg) => arg !== undefined).join(',')})`;
  }

  /**
   * The `catch` and `finally` for a `try` block, which end the scopes from `slot` inwards:
   *
   *     catch (e) { f?.threw(e, slot); throw e } finally { f?.leave(slot) }
   *
   * Each of the two calls has a `try` of its own. They can throw when the stack is full, and that
   * must not replace the program's own exception or result.
   */
  catchAndFinally(slot: ScopeSlot, finalCall = this.call('leave', slot)): string {
    const error = this.caughtError;
    const report = `try{${this.call('threw', error, slot)}}catch{${this.activation}.isUnwinding=true}`;
    return `catch(${error}){${report}throw ${error}}finally{try{${finalCall}}catch{}}`;
  }

  /**
   * The text to put before and after `expression` so that more code runs around it, while its
   * value stays the same: `(before, v = (expression), after, v)`.
   */
  tap(expression: ts.Expression, after: string, before?: string): [string, string] {
    // Without the `0,` an anonymous function or class would be named after the temporary.
    const keepAnonymous = isFunctionValue(expression) ? '0,' : '';
    const opening = `(${before ? `${before},` : ''}${this.temp}=(${keepAnonymous}`;
    return [opening, `),${after},${this.temp})`];
  }

  /** Call this for each function that is declared in the body. */
  noteFunction(fn: ts.FunctionLikeDeclaration): void {
    const isInInnerBlock = ts.isFunctionDeclaration(fn) && fn.parent !== this.fn?.body;
    if (isInInnerBlock && fn.name) this.hoistedNames.add(fn.name.text);
  }
}
