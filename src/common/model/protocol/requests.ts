// The requests between the explorer's page, its host (such as the extension) and the trace server.
// Every `index` is that of a row; see tree.ts.
import type { Address } from '../address';
import type { ListId, ObjectId, ScopeId } from '../ids';
import type { Plot, PlotSubject, Plottable } from '../numbers';
import type { SentError } from '../rpc-errors';
import type { StackFrame } from '../value';
import type { ComparedScopes, CompareRequest } from './compare';
import type { Details, DetailsPart } from './details';
import type { Flame, FlameRequest, FunctionColumn, FunctionTimes } from './flame';
import type { Appearance, LineTarget, ListSubject, ListWindow } from './lists';
import type { NonFiniteKind, SearchQuery } from './search';
import type { NamedObject } from './shown-entry';
import type { Status } from './status';
import type {
  Bookmark,
  RowWindow,
  TreeChange,
  TreeChangeResult,
  TreeCursor,
  TreeOptions,
  Unfolded,
} from './tree';

/** What the page asks about its trace. The trace server answers. */
export interface TraceRequests {
  /** Also checks the file for changes. Rejects with the reason if it is not a readable trace. */
  status(): Status;
  /** Sets the tree up as the page last had it, unless the server still has that state. */
  restore(
    options: TreeOptions,
    unfolded: Unfolded | null,
    focus: ScopeId,
  ): TreeChangeResult['focus'];
  /** What the page must save in order to call `restore` later. */
  unfolded(): Unfolded;
  rows(first: number, count: number): RowWindow;
  change(change: TreeChange, cursor: TreeCursor): TreeChangeResult;
  /** Starts a search, or ends it with `null`. Asking again for the same query leaves it running. */
  search(slot: number, query: SearchQuery | null): void;
  cancelSearch(slot: number): void;
  /** Rejects, and changes nothing, if the old run cannot be opened or the request is not valid. */
  compare(request: CompareRequest | null): void;
  comparedScopesAt(index: number): ComparedScopes;
  details(index: number): Details | null;
  scopeDetails(scope: ScopeId): Details | null;
  /** One page of a value's parts. */
  parts(list: ListId, offset: number): { parts: DetailsPart[]; total: number };
  /** The first request for a subject starts to read the trace. `'end'` gives the last lines. */
  lines(subject: ListSubject, first: number | 'end', count: number): ListWindow;
  lineTarget(subject: ListSubject, line: number): LineTarget;
  /** The object that the row's value is or, for a write of anything else, that it went into. */
  objectAt(index: number): NamedObject | null;
  /** Returns `null` until the whole trace has been searched for the object. */
  appearanceAt(identity: ObjectId, index: number): Appearance | null;
  /** Returns `null` if the row's value has no number in it. */
  plottableAt(index: number): Plottable | null;
  plot(subject: PlotSubject): Plot;
  flame(request: FlameRequest): Flame;
  functions(sortBy: FunctionColumn, isDescending: boolean): FunctionTimes[];
}

/** The requests that pass unchanged from the page to the `Session` method of the same name. */
export const SESSION_REQUESTS = [
  'restore',
  'unfolded',
  'rows',
  'change',
  'search',
  'cancelSearch',
  'comparedScopesAt',
  'details',
  'scopeDetails',
  'parts',
  'lines',
  'lineTarget',
  'objectAt',
  'appearanceAt',
  'plottableAt',
  'plot',
  'flame',
  'functions',
] as const satisfies (keyof TraceRequests)[];

/** What the page asks of the editor. The host answers these itself. */
export interface EditorRequests {
  showSource(index: number, takeFocus: boolean): void;
  showFrame(frame: StackFrame): void;
  copy(index: number, what: 'text' | 'link'): void;
  /** Asks the user which run to compare with. The answer reaches the page as a `PageAction`. */
  pickComparison(): void;
  /** Asks the user for a format and a file. If `index` is `null`, the whole trace is exported. */
  export(index: number | null, highlight: string[]): void;
  /** Returns the actions that are waiting for this page, and forgets them. */
  takeActions(): PageAction[];
  /** Tells the editor the page's view state, which includes the selected row. */
  noteView(view: { cursor: TreeCursor }): void;
  /** Opens the file again from scratch. */
  reload(): void;
  /** Reopens the file as VS Code would open it without Typetrace. */
  openInOwnEditor(): void;
  openWithOtherEditor(): void;
  logBug(error: SentError): void;
  showLog(): void;
  /** Offers the other commands that could reach the code of the script that was run. */
  runAnotherWay(): void;
}

export type ExplorerRequests = TraceRequests & EditorRequests;

/** What the editor wants a page to do. A hidden page is not running, so actions wait in a queue. */
export type PageAction =
  | { do: 'reveal'; address: Address }
  /** Search for the calls of a function. `places` are its recorded locations, as text. */
  | { do: 'showCalls'; places: string[] }
  | { do: 'compare'; path?: string }
  | { do: 'findNonFinite'; kind: NonFiniteKind }
  /** Carry on where the explorer of an earlier run was. `view` is from its last `noteView`. */
  | { do: 'adopt'; view: object; bookmark: Bookmark };

/** What the host asks of the page. */
export interface PageRequests {
  /** Tells the page that an action is waiting. */
  wake(): void;
}

/** The same requests, as seen from another thread or process: each returns a promise. */
export type Remote<Requests> = {
  [Name in keyof Requests]: Requests[Name] extends (...args: infer Args) => infer Reply
    ? (...args: Args) => Promise<Awaited<Reply>>
    : never;
};
