// What a Node process gives the runtime's core: the run's plan and journal, paths and files.
import nodeConsole from 'node:console';
import { basename, isAbsolute, resolve } from 'node:path';
import { portableRelative } from '../../../common/files/folders';
import { noteInJournal } from '../../../common/runs/journal';
import { newRunId } from '../../../common/runs/new-run-id';
import { clearOutput } from '../../../common/runs/own-files';
import type { RunPlan } from '../../../common/runs/run-plan';
import type { Destination, TracerRequest } from '../../runtime/seam/destination';
import type { Host } from '../../runtime/seam/host';
import { bufferFrom, writeToBuffer } from './builtins';
import { enableConsoleHooks, watchConsole } from './console-hooks';
import { defaultPlan } from './default-plan';
import { isolatedMatcherFor } from './isolated-matcher';
import { RingSink } from './ring-sink';
import { readStack } from './stacks/stack-frames';
import { watchThreadEnd } from './thread-end';

export const nodeHost: Host = {
  mainDestination: () => destinationOf(defaultPlan()),
  watchProgramEnd: watchThreadEnd,
  readStack,
  baseName: (path) => basename(path),
  matcherFor: isolatedMatcherFor,
  textCopierFor(units) {
    const bytes = bufferFrom(units.buffer);
    return (text, at) => writeToBuffer(bytes, text, 2 * at, 'utf16le');
  },
};

function destinationOf(plan: RunPlan): Destination {
  watchConsole(nodeConsole);
  if (plan.settings.console) enableConsoleHooks();
  return {
    settings: plan.settings,
    openSink: () => new RingSink(plan),
    forTracer: (request) => destinationOf(prepareTracerPlan(plan, request)),
    storedPath: (path) => (isAbsolute(path) ? portableRelative(plan.root, path) : path),
    noteReached: (path, line, hiddenBy) =>
      noteInJournal(plan, { is: 'reached', path, line, hiddenBy }),
    noteLevelChanged: () => noteInJournal(plan, { is: 'level-changed' }),
  };
}

/**
 * A tracer's trace counts as a run of its own. An earlier trace at `out` is deleted, unless in use.
 */
function prepareTracerPlan(plan: RunPlan, request: TracerRequest): RunPlan {
  const settings = { ...plan.settings, ...request.settings };
  const out = request.out === undefined ? undefined : resolve(request.out);
  if (out) clearOutput(out, 'keep');
  return { ...plan, id: newRunId(), name: request.name, out, settings };
}
