// What `typetrace run` tells the editor about a run that recorded nothing, or too little.

/** Names a file. When the command has ended, `typetrace run` writes a `RunReport` there as JSON. */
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
  /** Empty if the run recorded all that its markers ask. */
  reasons: Reason[];
}

/** A process that may write nothing says this itself, since it cannot tell the launcher. */
export const NO_PERMISSION =
  "Node's --permission keeps Typetrace from recording. Leave it out, or add --allow-worker --allow-fs-read=* --allow-fs-write=*.";
