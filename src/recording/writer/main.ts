// The entry of the writer thread, which turns what a traced thread records into a trace file. It
// commits on a timer, so entries reach the disk whatever the program is doing.
import { join } from 'node:path';
import { workerData } from 'node:worker_threads';
import type { RunRecord } from '../../common/format/schema';
import { messageOf } from '../../common/model/input-error';
import { claimFile } from '../../common/runs/claim-file';
import { pruneRuns } from '../../common/runs/prune-runs';
import { removeTrace } from '../../common/runs/own-files';
import { TRACE_FOLDER } from '../../common/runs/trace-name';
import { markThisProcess } from '../../common/runs/writer-process';
import {
  ControlCell,
  WriterCommand,
  WriterState,
  type WriterData,
} from '../platforms/node/ring-layout';
import { warn } from '../platforms/node/warn';
import { loadSqlite } from './load-sqlite';
import { RingReader, sendHeartbeat } from './ring-reader';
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
    thread: data.threadId,
    keep_last: plan.settings.keepLast,
  };
}

function setState(state: WriterState): void {
  Atomics.store(control, ControlCell.State, state);
  sendHeartbeat(control);
}

/** V8 compiles each of SQLite's functions at its first call, so this makes a trace in memory. */
function warmUp(): void {
  try {
    const sqlite = loadSqlite(data.nodeFlags);
    Atomics.store(control, ControlCell.IsSqliteLoaded, 1);
    Atomics.notify(control, ControlCell.IsSqliteLoaded);
    new TraceTables(sqlite, ':memory:', runRecord()).close();
  } catch {
    // If there is something to record, the same failure comes again and is reported then.
  }
}

function waitUntilToldToRecord(): void {
  Atomics.wait(control, ControlCell.Command, WriterCommand.Wait);
  const command: WriterCommand = Atomics.load(control, ControlCell.Command);
  if (command === WriterCommand.WarmUp) warmUp();
  Atomics.wait(control, ControlCell.Command, WriterCommand.WarmUp);
}

/** Returns when the trace is closed or cannot be written. */
function writeTrace(): void {
  let path: string | undefined;
  let tables: TraceTables | undefined;
  try {
    path = claimFile(plan);
    const record = { ...runRecord(), process_mark: markThisProcess() };
    tables = new TraceTables(loadSqlite(data.nodeFlags), path, record);
    Buffer.from(data.path).write(path);
    if (!plan.out && plan.settings.keepRuns > 0) pruneRuns(plan.root, plan.settings.keepRuns);
    setState(WriterState.Writing);
    new RingReader(data, tables).run();
  } catch (error) {
    const target = path ?? plan.out ?? join(plan.root, TRACE_FOLDER);
    warn(`cannot write to ${target} (${messageOf(error)}). The program goes on, unrecorded.`);
    if (path && !tables) removeTrace(path);
  } finally {
    try {
      tables?.close();
    } finally {
      setState(WriterState.Stopped);
    }
  }
}

waitUntilToldToRecord();
writeTrace();
