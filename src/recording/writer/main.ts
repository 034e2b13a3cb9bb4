// The writer thread. It commits on a timer, so entries reach the disk whatever the program does.
import { join } from 'node:path';
import { workerData } from 'node:worker_threads';
import type { RunRecord } from '../../common/format/schema';
import { messageOf } from '../../common/model/input-error';
import { claimFile } from '../../common/runs/claim-file';
import { pruneRuns, TRACE_FOLDER } from '../../common/runs/ledger';
import { removeTrace } from '../../common/runs/own-files';
import { markThisProcess } from '../../common/runs/writer-process';
import { Control, State, Wanted, type WriterData } from '../platforms/node/ring-layout';
import { warn } from '../platforms/node/warn';
import { pulse, RingReader } from './ring-reader';
import { loadSqlite } from './load-sqlite';
import { TraceTables } from './trace-tables';

const data = workerData as WriterData;
const { plan } = data;
const control = new Int32Array(data.control);

function runRecord(): RunRecord {
  return {
    id: plan.id,
    name: plan.name,
    command: plan.command,
    root: plan.root,
    started_at: new Date(data.timeOriginMs).toISOString(),
    pid: process.pid,
    thread: data.thread,
    keep_last: plan.settings.keepLast,
  };
}

function setState(state: number): void {
  Atomics.store(control, Control.State, state);
  pulse(control);
}

/** V8 compiles each of SQLite's functions at its first call. */
function warmUp(): void {
  try {
    const sqlite = loadSqlite(data.flags);
    Atomics.store(control, Control.IsLoaded, 1);
    Atomics.notify(control, Control.IsLoaded);
    new TraceTables(sqlite, ':memory:', runRecord()).close();
  } catch {
    // It fails again, and is reported, if there is something to record.
  }
}

Atomics.wait(control, Control.Wanted, Wanted.Nothing);
if (Atomics.load(control, Control.Wanted) === Wanted.WarmUp) warmUp();
Atomics.wait(control, Control.Wanted, Wanted.WarmUp);

let path: string | undefined;
let tables: TraceTables | undefined;
try {
  path = claimFile(plan);
  const record = { ...runRecord(), process_mark: markThisProcess() };
  tables = new TraceTables(loadSqlite(data.flags), path, record);
  Buffer.from(data.path).write(path);
  if (!plan.out && plan.settings.keepRuns > 0) pruneRuns(plan.root, plan.settings.keepRuns);
  setState(State.Writing);
  new RingReader(data, tables).run();
} catch (error) {
  const target = path ?? plan.out ?? join(plan.root, TRACE_FOLDER);
  warn(`cannot write to ${target} (${messageOf(error)}). The program goes on, unrecorded.`);
  if (path && !tables) removeTrace(path);
} finally {
  try {
    tables?.close();
  } finally {
    setState(State.Gone);
  }
}
