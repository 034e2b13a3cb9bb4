import { realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { withTimeLimit } from '../../common/files/time-limit';
import { rethrowBug } from '../../common/model/bugs';
import type { CompareRequest, Status } from '../../common/model/protocol';
import { previousRun } from '../../common/runs/previous-run';
import { isRunning } from '../../common/runs/writer-process';
import { Session } from '../analysis/session';
import { ViewedTrace } from '../analysis/viewed-trace';
import { openTrace } from '../readers/open-trace';

/** File times are coarse: a write this soon after another may leave the time unchanged. */
const FILE_TIME_GRANULARITY_MS = 50;

/** A text log is converted anew at each change. That may take at most this share of the time. */
const MAX_LOG_REFRESH_SHARE = 1 / 4;

interface FileState {
  inode: number;
  /** Changes with any write to the file, its rollback journal or its write-ahead log. */
  fingerprint: string;
}

/**
 * Keeps a `Session` open on a path while the file there grows, is replaced or is deleted. Nothing
 * watches the file: changes are noticed when `status` is called.
 */
export class FollowedFile {
  private opening: Promise<Session> | undefined;
  private lastState: FileState | undefined;
  private generation = 0;
  private wasReplaced = false;
  private noRefreshBeforeMs = 0;

  constructor(private readonly path: string) {}

  get session(): Promise<Session> {
    this.opening ??= this.open();
    return this.opening;
  }

  async status(): Promise<Status> {
    const state = fileStateOf(this.path);
    const { opening, lastState } = this;
    const hasChanged =
      state?.fingerprint !== lastState?.fingerprint || state?.inode !== lastState?.inode;
    if (opening && state && hasChanged && performance.now() >= this.noRefreshBeforeMs) {
      await this.takeInChange(opening, state);
    }
    const status = (await this.session).status();
    return {
      ...status,
      generation: this.generation,
      wasReplaced: this.wasReplaced,
      isDeleted: !state,
      isRunning: status.run.isUnfinished && isRunning(status.run),
    };
  }

  /** Starts a comparison with another run, by default the one before. `null` ends it. */
  async compare(request: CompareRequest | null): Promise<void> {
    const { comparer } = await this.session;
    const currentRequest = comparer.other?.request ?? null;
    if (JSON.stringify(request) === JSON.stringify(currentRequest)) return;
    if (!request) return comparer.set(undefined);
    const path = request.path ?? previousRun(this.path);
    comparer.set({ old: new ViewedTrace(await openTrace(path)), name: basename(path), request });
  }

  /** Refreshes the session or, if the file is now another trace, drops it to be opened anew. */
  private async takeInChange(opening: Promise<Session>, state: FileState): Promise<void> {
    const startMs = performance.now();
    // If the file could not be opened before, it gets another try.
    const session = await opening.catch(() => undefined);
    const isSameFile = state.inode === this.lastState?.inode;
    if (!session || !isSameFile || !refreshIfSameRun(session)) {
      session?.close();
      this.wasReplaced ||= session !== undefined;
      this.opening = undefined;
    }
    this.lastState = state;
    const isTextLog = session?.trace.run.logTimes !== undefined;
    if (isTextLog) {
      const spentMs = performance.now() - startMs;
      this.noRefreshBeforeMs = startMs + spentMs / MAX_LOG_REFRESH_SHARE;
    }
  }

  private async open(): Promise<Session> {
    // It is random, so that it also differs from the generation of a worker that ran before.
    this.generation = Math.random();
    this.lastState = fileStateOf(this.path);
    return new Session(await openTrace(this.path), withTimeLimit);
  }
}

/** Returns nothing if the file is gone. */
function fileStateOf(path: string): FileState | undefined {
  try {
    const realPath = realpathSync(path);
    const main = statSync(realPath);
    const sideFiles = ['-wal', '-journal'].map((suffix) =>
      statSync(realPath + suffix, { throwIfNoEntry: false }),
    );
    const files = [main, ...sideFiles];
    const fingerprint = files.map((file) => `${file?.size} ${file?.mtimeMs}`).join();
    // Just after a write, the next one may go unseen. So such a state never equals a later one.
    const nowMs = Date.now();
    const wasJustWritten = files.some(
      (file) => file && Math.abs(nowMs - file.mtimeMs) < FILE_TIME_GRANULARITY_MS,
    );
    return { inode: main.ino, fingerprint: wasJustWritten ? fingerprint + nowMs : fingerprint };
  } catch {
    return undefined;
  }
}

/** Returns false if another trace has been written over the file, or it can no longer be read. */
function refreshIfSameRun(session: Session): boolean {
  const { trace } = session;
  const { startedAt } = trace.run;
  const lastCursor = trace.lastCursor();
  try {
    session.refresh();
  } catch (error) {
    rethrowBug(error);
    return false;
  }
  // A trace only grows. ppx_minidebug does delete discarded rows, but before it commits them.
  return trace.run.startedAt === startedAt && trace.lastCursor() >= lastCursor;
}
