// Whether the process that wrote a trace still runs. Its PID alone does not say, as the system gives
// that to another process later. So a trace also holds a mark that no later process has.
import type * as ChildProcess from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import type * as Net from 'node:net';
import { processStatus } from '../files/process-status';
import type { RunRecord } from '../format/schema';
import { codeOf } from '../model/input-error';
import type { RunInfo } from '../model/trace';

const PIPE_MARK = /^pipe [\w-]+$/;
const TICKS_MARK = /^ticks \d+$/;
/** `ps` gives whole seconds, and on Linux works them out from a clock that may have been set. */
const START_TOLERANCE_MS = 5000;
const ASK_AGAIN_AFTER_MS = 5000;

type WriterProcess = Pick<RunInfo, 'pid' | 'processMark' | 'startedAt'>;

const startTimes = new Map<number, { startMs: number; askedAtMs: number }>();

/* eslint-disable @typescript-eslint/no-require-imports -- few runs need these, and all would wait */
const loadNet = (): typeof Net => require('node:net') as typeof Net;
const loadChildProcess = (): typeof ChildProcess =>
  require('node:child_process') as typeof ChildProcess;
/* eslint-enable @typescript-eslint/no-require-imports */

/**
 * For the writer thread to store. On Linux the mark is the process's start time. Windows does not
 * tell Node that of another process, so there it names a pipe that lasts as long as this thread.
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
  // A mark of the other system's kind is from another machine, or from across WSL.
  if (PIPE_MARK.test(processMark)) return process.platform === 'win32' && hasPipe(processMark);
  if (TICKS_MARK.test(processMark)) return processMark === ticksMark(pid);
  return !(startMsOf(pid) > Date.parse(startedAt) + START_TOLERANCE_MS);
}

function exists(pid: number): boolean {
  if (!Number.isInteger(pid) || pid < 0) return false;
  try {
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

/** The writer never answers, so after a few looks its pipe is busy. That shows it is there too. */
function hasPipe(mark: string): boolean {
  try {
    closeSync(openSync(pipeOf(mark), 'r'));
    return true;
  } catch (error) {
    return codeOf(error) !== 'ENOENT';
  }
}

/** For a trace with no mark: one from macOS, or from an earlier release. NaN if it is not known. */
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
