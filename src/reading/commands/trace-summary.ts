import { statSync } from 'node:fs';
import { describeRunState, runStateOf, type RunInfo } from '../../common/model/run-info';
import { isRunning } from '../../common/runs/writer-process';

/** What `runs` and `stats` say about a trace's file and its run. Their JSON has these fields. */
export interface TraceSummary {
  file: string;
  format: string;
  name?: string;
  command?: string;
  startedAt?: string;
  /** Such as `finished` or `exit code 3`. It is missing if the format does not say. */
  ending?: string;
  exitCode?: number;
  bytes: number;
}

export function summarizeTrace(file: string, run: RunInfo): TraceSummary {
  const isTextLog = run.logTimes !== undefined;
  return {
    file,
    format: isTextLog ? `${run.format} log` : run.format,
    name: run.name,
    command: run.command,
    startedAt: run.startedAt,
    ending: describeRunState(run, runStateOf(run, isRunning(run))),
    exitCode: run.exitCode,
    bytes: statSync(file).size,
  };
}
