import { realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { Session } from '../analysis/session';
import { ViewedTrace } from '../analysis/viewed-trace';
import { withTimeLimit } from '../../common/files/time-limit';
import { rethrowBug } from '../../common/model/bugs';
import type { CompareRequest, Status } from '../../common/model/protocol';
import { openTrace } from '../readers/open-trace';
import { isRunning } from '../../common/runs/writer-process';
import { previousRun } from '../../common/runs/previous-run';

/** File times are coarse: a write this soon after another may leave them as they were. */
const TIME_GRAIN_MS = 50;

interface Look {
  inode: number;
  /** Differs after any write to the file, its journal or its log. */
  stamp: string;
}

function lookAt(path: string): Look | undefined {
  try {
    const real = realpathSync(path);
    const all = ['', '-wal', '-journal'].map((end) =>
      statSync(real + end, { throwIfNoEntry: false }),
    );
    const isFresh = all.some((one) => one && Math.abs(Date.now() - one.mtimeMs) < TIME_GRAIN_MS);
    const stamp =
      all.map((one) => `${one?.size} ${one?.mtimeMs}`).join() + (isFresh ? Date.now() : '');
    return { inode: all[0]!.ino, stamp };
  } catch {
    return undefined;
  }
}

/** The session on a path, through its file's growing, being replaced and being deleted. */
export class FollowedFile {
  private opening: Promise<Session> | undefined;
  private last: Look | undefined;
  private generation = 0;
  private wasReplaced = false;
  /** A text log is read whole at each change, which must not take all the time. */
  private restUntil = 0;

  constructor(private readonly path: string) {}

  get session(): Promise<Session> {
    return (this.opening ??= this.open());
  }

  async status(): Promise<Status> {
    const now = lookAt(this.path);
    const hasChanged = now?.stamp !== this.last?.stamp || now?.inode !== this.last?.inode;
    if (this.opening && now && hasChanged && performance.now() >= this.restUntil) {
      const start = performance.now();
      const old = await this.opening.catch(() => undefined);
      if (now.inode !== this.last?.inode || !old || !keepsItsRun(old)) {
        old?.close();
        this.wasReplaced ||= old !== undefined;
        this.opening = undefined;
      }
      this.last = now;
      if (old?.trace.run.logTimes) this.restUntil = start + 4 * (performance.now() - start);
    }
    const status = (await this.session).status();
    const isLive = status.run.isUnfinished && isRunning(status.run);
    const { generation, wasReplaced } = this;
    return { ...status, generation, wasReplaced, isDeleted: !now, isRunning: isLive };
  }

  async compare(request: CompareRequest | null): Promise<void> {
    const { comparer } = await this.session;
    if (JSON.stringify(request) === JSON.stringify(comparer.other?.request ?? null)) return;
    if (!request) return comparer.set(undefined);
    const path = request.path ?? previousRun(this.path);
    comparer.set({ old: new ViewedTrace(await openTrace(path)), name: basename(path), request });
  }

  private async open(): Promise<Session> {
    this.generation = Math.random();
    this.last = lookAt(this.path);
    return new Session(await openTrace(this.path), withTimeLimit);
  }
}

/** Takes in the change. False if another trace has been written over the file. */
function keepsItsRun(session: Session): boolean {
  const { trace } = session;
  const [startedAt, lastCursor] = [trace.run.startedAt, trace.lastCursor()];
  try {
    session.refresh();
  } catch (error) {
    rethrowBug(error);
    return false;
  }
  // ppx_minidebug deletes discarded rows before it commits, so its committed rows only grow too.
  return trace.run.startedAt === startedAt && trace.lastCursor() >= lastCursor;
}
