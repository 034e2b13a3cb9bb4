// Tells whether the process that wrote a trace is still running. Its PID alone is not enough,
// because the system reuses PIDs. So a trace also stores a "process mark", which no later process
// can have.
import type * as ChildProcess from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import type * as Net from 'node:net';
import { processStatus } from '../files/process-status';
import type { RunRecord } from '../format/schema';
import { codeOf } from '../model/input-error';
import type { RunInfo } from '../model/run-info';

const PIPE_MARK = /^pipe [\w-]+$/;
const TICKS_MARK = /^ticks \d+$/;
/**
 * `ps` reports whole seconds, and on Linux computes them from a clock that may have been adjusted.
 */
const START_TOLERANCE_MS = 5000;
const ASK_AGAIN_AFTER_MS = 5000;

type WriterProcess = Pick<RunInfo, 'pid' | 'processMark' | 'startedAt'>;

/** By PID, what `ps` has said. Running it is slow, so an answer is kept for a while. */
const startTimes = new Map<number, { startMs: number; askedAtMs: number }>();

/* eslint-disable @typescript-eslint/no-require-imports -- these load slowly, and few runs use them */
const loadNet = (): typeof Net => require('node:net') as typeof Net;
const loadChildProcess = (): typeof ChildProcess =>
  require('node:child_process') as typeof ChildProcess;
/* eslint-enable @typescript-eslint/no-require-imports */

/**
 * Makes the mark that the writer thread stores. On Linux it is the time at which this process
 * started. On Windows, Node cannot learn when another process started, so the mark is the name of a
 * pipe that exists for as long as this thread does. On macOS there is no mark.
 */
export function markThisProcess(): string | undefined {
  if (process.platform !== 'win32') return ticksMark(process.pid);
  const mark = `pipe ${process.pid}-${Date.now()}-${Math.random().toString(36).slice(2)}`;
  const server = loadNet().createServer((socket) => socket.destroy());
  server.on('error', () => {}).listen({ path: pipeOf(mark), exclusive: true });
  return server.unref().listening ? mark : undefined;
}

export function processOf(record: Partial<RunRecord>): WriterProcess {
  return { pid: record.pid, processMark: record.process_mark, startedAt: record.started_at };
}

export function isRunning({ pid, processMark = '', startedAt = '' }: WriterProcess): boolean {
  if (!pid || !exists(pid)) return false;
  // A mark of another system's kind comes from another machine or from across WSL, and never
  // matches.
  if (PIPE_MARK.test(processMark)) return process.platform === 'win32' && hasPipe(processMark);
  if (TICKS_MARK.test(processMark)) return processMark === ticksMark(pid);
  // A process that started after the run did cannot be its writer. If either time is unknown, it
  // may be.
  const startedAfterRun = startMsOf(pid) > Date.parse(startedAt) + START_TOLERANCE_MS;
  return !startedAfterRun;
}

function exists(pid: number): boolean {
  if (!Number.isInteger(pid) || pid < 0) return false;
  try {
    // Signal 0 is not sent. It only checks that the process exists.
    return process.kill(pid, 0) && !processStatus(pid)?.isZombie;
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function ticksMark(pid: number): string | undefined {
  const status = processStatus(pid);
  return status && `ticks ${status.startTicks}`;
}

function pipeOf(mark: string): string {
  return `\\\\.\\pipe\\typetrace-${mark.slice('pipe '.length)}`;
}

/**
 * The writer never accepts a connection, so its pipe soon reports that it is busy. It still exists.
 */
function hasPipe(mark: string): boolean {
  try {
    closeSync(openSync(pipeOf(mark), 'r'));
    return true;
  } catch (error) {
    return codeOf(error) !== 'ENOENT';
  }
}

/**
 * When the process started, or NaN. Needed for traces with no mark, from macOS or an older release.
 */
function startMsOf(pid: number): number {
  if (process.platform === 'win32') return NaN;
  const known = startTimes.get(pid);
  if (known && Date.now() - known.askedAtMs < ASK_AGAIN_AFTER_MS) return known.startMs;
  const { stdout } = loadChildProcess().spawnSync('/bin/ps', ['-o', 'lstart=', '-p', `${pid}`], {
    env: { LC_ALL: 'C', TZ: 'UTC0' },
    encoding: 'utf8',
  });
  const startMs = Date.parse(`${stdout} UTC`);
  startTimes.set(pid, { startMs, askedAtMs: Date.now() });
  return startMs;
}
