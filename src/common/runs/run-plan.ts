import type { Settings } from '../settings/settings';

/** What all the processes and threads of one run share. */
export interface RunPlan {
  id: string;
  /** The NAME in `NAME_N.db`. */
  name: string;
  /** The command line as text, for people to read. It comes from `redactedCommand`. */
  command: string;
  /** The folder that holds `.typetrace`. Recorded paths are relative to it. */
  root: string;
  /**
   * The absolute path that `--out` gives to the first trace, in place of a name in `.typetrace`.
   */
  out?: string;
  settings: Settings;
  /**
   * The launcher's PID. It is set only for `typetrace run SCRIPT`, and not for `run -- COMMAND`, so
   * it also says that the launcher's child is the program itself, and that no toolchain is
   * involved.
   */
  launcher?: number;
  /** The path of the run's journal. Only a run that `typetrace run` has started has one. */
  journal?: string;
}

/**
 * This environment variable holds the plan as JSON. Child processes and workers join a run by it.
 */
export const PLAN_VARIABLE = 'TYPETRACE_RUN';

/**
 * With this variable the editor chooses the id of a run that it starts, to find the run's traces.
 */
export const RUN_ID_VARIABLE = 'TYPETRACE_RUN_ID';

export const RUN_ID = /run-[0-9a-z]{9}-[0-9a-f]{16}/;

/** The plan of the run that this process is part of, if there is one. */
export function inheritedPlan(): RunPlan | undefined {
  const json = process.env[PLAN_VARIABLE];
  return json ? (JSON.parse(json) as RunPlan) : undefined;
}
