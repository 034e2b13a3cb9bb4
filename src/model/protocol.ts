// The explorer's page talks to the extension only through these. Rows are named by their index in
// the outline as it stands, which only the page's own requests change.
import type { Outcome, Role, RunInfo } from './trace';

export interface Row {
  /** Roots have depth 0. */
  depth: number;
  role: Role;
  tag: string;
  name: string;
  /** On one line, and cut to what a row can show. */
  text: string;
  /** A scope's result or, if it threw, its exception. */
  summary?: string;
  /** `file:line`. */
  place?: string;
  elapsedNs?: number;
  outcome?: Outcome;
  /** Missing if the row has nothing to unfold. */
  isExpanded?: boolean;
  /** Among its siblings, from 0. */
  position: number;
  siblings: number;
}

export interface RowWindow {
  first: number;
  rows: Row[];
  /** The number of rows in the whole outline. */
  total: number;
}

/** Served by the worker that holds the trace. */
export interface TraceRequests {
  /** Rejects with the reason if the file is no readable trace. */
  open(): RunInfo;
  rows(first: number, count: number): RowWindow;
  setExpanded(index: number, isExpanded: boolean): void;
  parentOf(index: number): number | undefined;
}

/** Served by the extension itself. */
export interface EditorRequests {
  showSource(index: number, takeFocus: boolean): void;
  /** Reads the file anew. */
  reload(): void;
  openWithOtherEditor(): void;
}

export type ExplorerRequests = TraceRequests & EditorRequests;

export type Remote<Requests> = {
  [Name in keyof Requests]: Requests[Name] extends (...args: infer Args) => infer Reply
    ? (...args: Args) => Promise<Awaited<Reply>>
    : never;
};
