// What `typetrace run` tells the editor about a run that recorded nothing, or too little.

/** This environment variable names the file to which the launcher writes a `RunReport` as JSON. */
export const REPORT_VARIABLE = 'TYPETRACE_REPORT';

export type ReasonKind =
  | 'no-marker'
  | 'never-called'
  | 'hidden'
  | 'never-loaded'
  | 'unsupported'
  | 'node-options'
  | 'required-module'
  | 'no-source-map'
  | 'stale-build'
  | 'rewritten';

export interface Reason {
  kind: ReasonKind;
  /** Whole sentences that say why, and what to do. */
  text: string;
}

export interface RunReport {
  /** Empty if the run recorded all that its markers ask for. */
  reasons: Reason[];
}

/** The launcher prints this, and so does a process that is not allowed to write to the journal. */
export const NO_PERMISSION =
  "Node's --permission keeps Typetrace from recording. Leave it out, or add --allow-worker --allow-fs-read=* --allow-fs-write=*.";
