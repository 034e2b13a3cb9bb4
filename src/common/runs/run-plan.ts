import type { Settings } from '../settings/settings';

/** What all the processes and threads of one run share. */
export interface RunPlan {
  id: string;
  name: string;
  command: string;
  /** Holds `.typetrace`, and is where recorded paths start from. */
  root: string;
  /** An absolute path, to write to instead of `.typetrace`. */
  out?: string;
  settings: Settings;
  /** The process that started the run, if that is of a script and so sure to record. */
  launcher?: number;
  /** The file of the run's journal, if `typetrace run` started it. */
  journal?: string;
}

/** Holds the plan as JSON, which is how child processes and workers join a run. */
export const PLAN_VARIABLE = 'TYPETRACE_RUN';

/** Lets the editor choose the id of the run that it starts, and so find its traces. */
export const RUN_ID_VARIABLE = 'TYPETRACE_RUN_ID';

export const RUN_ID = /run-[0-9a-z]{9}-[0-9a-f]{16}/;

export function inheritedPlan(): RunPlan | undefined {
  const json = process.env[PLAN_VARIABLE];
  return json ? (JSON.parse(json) as RunPlan) : undefined;
}
