// The explorer's page talks to the extension only through these. Rows are named by their index in
// the outline as it stands, which only the page's own requests change.
import type { HeatMap, Origin, Plot, PlotSubject, Plottable } from './numbers';
import type { SentError } from './rpc-errors';
import type { Change, Grid, ListId, Outcome, Role, RunInfo } from './trace';

/** A bit for each of the searches. */
export type SearchMask = number;

export const SEARCH_SLOTS = 4;

export interface Row {
  index: number;
  /** The index of its parent's row, or -1. */
  parent: number;
  /** The top rows have depth 0. */
  depth: number;
  role: Role | 'damage';
  name: string;
  /** On one line, and cut to what a row can show. */
  text: string;
  /** A scope's result or, if it threw, its exception. */
  summary?: string;
  /** `file:line`. */
  place?: string;
  /** Its own id if it is a scope, else that of the scope that holds it. */
  scope: ListId;
  startNs?: number;
  elapsedNs?: number;
  outcome?: Outcome;
  /** Missing if the row has nothing to unfold. */
  isExpanded?: boolean;
  /** Among its siblings, from 0. */
  position: number;
  siblings: number;
  matches: SearchMask;
  /** The searches that have a match under it. */
  paths: SearchMask;
  holdsException: boolean;
  holdsUnfinished: boolean;
  change?: Change;
  /** Of the sole result in its summary. */
  resultChange?: Change;
}

export interface RowWindow {
  /** Those asked for, and the nearest `STICKY_ROWS` ancestors of each. */
  rows: Row[];
  /** The number of rows in the whole outline. */
  total: number;
}

export const STICKY_ROWS = 3;

export interface TreeOptions {
  valuesFirst: boolean;
  /** Scopes only. */
  compact: boolean;
  /** Only the paths to matches. */
  prune: boolean;
}

/** An entry, by the scope that holds it and positions from there down; with none, that scope. */
export interface Address {
  scope: ListId;
  positions: number[];
}

export interface Cursor {
  /** Fractional while a row is partly scrolled out. */
  topRow: number;
  selected: number;
}

/** A child by its name and how many siblings before it have that name, or failing that its position. */
export type Step = [name: string, nth: number, position: number];

/** What is unfolded, focused on and selected, in a way that holds in another run. */
export interface Place {
  /** In tree order. */
  unfolded: [depth: number, step: Step][];
  focus: Step[];
  selected: Step[];
}

/** What the editor wants of an explorer. */
export type Order =
  | { do: 'reveal'; address: Address }
  /** `places` are the locations of a function, as text. */
  | { do: 'showCalls'; places: string[] }
  | { do: 'compare'; path?: string }
  | { do: 'findNonFinite'; kind: NonFiniteKind }
  /** Carry on from another explorer. `view` is what that one last noted. */
  | { do: 'adopt'; view: object; place: Place };

/** Those that act on a row act on the selected one. */
export type TreeChange =
  | { do: 'expand'; isExpanded: boolean }
  | { do: 'expandToDepth'; depth: number }
  | { do: 'setOptions'; options: TreeOptions }
  | { do: 'focus'; scope: ListId }
  | { do: 'reveal'; address: Address }
  | { do: 'goToPlace'; place: Place }
  | { do: 'nextMatch'; slot: number; step: 1 | -1; fromTop?: boolean }
  | { do: 'nextDifference'; step: 1 | -1 }
  | { do: 'firstDivergence' }
  /** Takes in what the file and the searches have gained. */
  | { do: 'catchUp'; followsTail: boolean };

export interface Changed {
  /** On the same entries as before, unless the change moves the selection. */
  cursor: Cursor;
  focus: { scope: ListId; name: string };
  /** Why less happened than was asked for. */
  note?: string;
}

/** NaN and the infinities, or only NaN. */
export type NonFiniteKind = 'any' | 'nan';

/** All the conditions that are given must hold. */
export interface Query {
  text: string;
  isRegex: boolean;
  /** Even if `text` has no capital letter. */
  matchesCase?: boolean;
  threw: boolean;
  /** Only calls of functions. */
  callsOnly?: boolean;
  slowerThanNs?: number;
  /** Only values that hold such a number. Its matches are stepped through in order of execution. */
  nonFinite?: NonFiniteKind;
  /** The highlight of a path stops below a scope whose name or place matches this. */
  quietPath: string;
}

/** A scope of the old run, and the one of the new run that it is to be compared with. */
export type Pin = [old: ListId, next: ListId];

export interface CompareRequest {
  /** The old run; by default the one before. */
  path?: string;
  /** A regular expression. */
  ignore: string;
  pins: Pin[];
}

/** The scopes that a row stands for, in each of two runs. */
export interface Sides {
  old?: ListId;
  new?: ListId;
}

export const MAX_COUNTED_DIFFERENCES = 10_000;

export interface ComparisonStatus {
  /** Of the old run's file. */
  name: string;
  state: 'reading' | 'counting' | 'done';
  progress: number;
  count: number;
  error?: string;
}

export interface SearchStatus {
  count: number;
  /** From 0 to 1. */
  progress: number;
  state: 'running' | 'done' | 'cancelled';
  error?: string;
}

export interface RunNotes {
  texts: string[];
  /** The script that was run, if another command may reach more of the marked code. */
  script?: string;
}

export interface Status {
  run: RunInfo;
  /** Changes whenever a `catchUp` would change something. */
  version: number;
  /** Changes whenever the file is opened anew, and the page must set its state up again. */
  generation: number;
  /** Another file has taken the place of the one that was open. */
  wasReplaced: boolean;
  isDeleted: boolean;
  /** The process that writes the file is alive. */
  isRunning: boolean;
  isBusy: boolean;
  damage?: string;
  /** The first bug of ours that has stopped work in the background, such as a search. */
  bug?: SentError;
  /** What else the editor knows of the run, such as why it recorded less than its markers ask. */
  notes?: RunNotes;
  searches: (SearchStatus | null)[];
  comparison?: ComparisonStatus;
}

/** Unfolded entries in tree order, each as its depth and its position. */
export type Unfolded = [depth: number, position: number][];

export interface Part {
  name: string;
  text: string;
  /** For `parts`, if it unfolds. */
  list?: ListId;
  change?: Change;
}

export interface Details {
  title: string;
  /** Place, times and id. */
  facts: string[];
  /** The value itself, or a scope's own values and results. */
  parts: Part[];
  grid?: Grid;
  heatMaps: HeatMap[];
  origin?: Origin;
}

export type FlameOrder = 'time' | 'leftHeavy';

export interface FlameRequest {
  order: FlameOrder;
  /** Missing for the whole trace. */
  span?: [fromNs: number, toNs: number];
  widthPx: number;
  firstRow: number;
  rowCount: number;
  selectedScope: ListId;
}

/** One scope, or `count` of them merged. */
export interface Bar {
  row: number;
  fromNs: number;
  toNs: number;
  name: string;
  /** The longest of them. */
  scope: ListId;
  count: number;
  threw: boolean;
  isSelected: boolean;
  matches: SearchMask;
  paths: SearchMask;
}

export interface Flame {
  bars: Bar[];
  extent: [fromNs: number, toNs: number];
  /** The first row of each lane, and then the number of rows. */
  laneRows: number[];
  progress: number;
  /** What is too deep or too many to draw. */
  note?: string;
}

export interface FunctionTimes {
  name: string;
  place: string;
  calls: number;
  totalNs: number;
  selfNs: number;
  longestCall: ListId;
}

export type FunctionColumn = 'name' | 'calls' | 'totalNs' | 'selfNs';

/** Served by the worker that holds the trace. */
export interface TraceRequests {
  /** Rejects with the reason if the file is no readable trace. Looks whether it has changed. */
  status(): Status;
  /** Sets up the outline as the page last had it, unless the worker still has that. */
  restore(options: TreeOptions, unfolded: Unfolded | null, focus: ListId): Changed['focus'];
  unfolded(): Unfolded;
  rows(first: number, count: number): RowWindow;
  change(change: TreeChange, cursor: Cursor): Changed;
  /** Asking again for the same query leaves it running. */
  search(slot: number, query: Query | null): void;
  cancelSearch(slot: number): void;
  /** Rejects, and changes nothing, if the run cannot be opened or the request is not valid. */
  compare(request: CompareRequest | null): void;
  sidesAt(index: number): Sides;
  details(index: number): Details | null;
  scopeDetails(scope: ListId): Details | null;
  parts(list: ListId, offset: number): { parts: Part[]; total: number };
  /** Nothing if the row has no number. */
  plottableAt(index: number): Plottable | null;
  plot(subject: PlotSubject): Plot;
  flame(request: FlameRequest): Flame;
  functions(sortBy: FunctionColumn, isDescending: boolean): FunctionTimes[];
}

/** Those that are passed on as they are, from the page to the worker's session. */
export const SESSION_REQUESTS = [
  ...(['restore', 'unfolded', 'rows', 'change', 'search', 'cancelSearch'] as const),
  ...(['details', 'scopeDetails', 'parts', 'flame', 'functions', 'sidesAt'] as const),
  ...(['plottableAt', 'plot'] as const),
] satisfies (keyof TraceRequests)[];

/** Served by the extension itself. */
export interface EditorRequests {
  showSource(index: number, takeFocus: boolean): void;
  copy(index: number, what: 'text' | 'link'): void;
  /** Asks which run to compare with, and gives the order. */
  pickComparison(): void;
  /** Asks for a format and a file. With no row, it is the whole trace. */
  export(index: number | null, highlight: string[]): void;
  /** Each is given once. */
  takeOrders(): Order[];
  /** Tells the editor how the page stands. */
  noteView(view: { cursor: Cursor }): void;
  /** Reads the file anew. */
  reload(): void;
  /** Reopens the file as VS Code would open it without Typetrace. */
  openInOwnEditor(): void;
  openWithOtherEditor(): void;
  logBug(error: SentError): void;
  showLog(): void;
  /** Offers the other commands that could reach the code of the script that was run. */
  runAnotherWay(): void;
}

/** Served by the page. */
export interface PageRequests {
  /** There is an order to take. */
  wake(): void;
}

export type ExplorerRequests = TraceRequests & EditorRequests;

export type Remote<Requests> = {
  [Name in keyof Requests]: Requests[Name] extends (...args: infer Args) => infer Reply
    ? (...args: Args) => Promise<Awaited<Reply>>
    : never;
};
