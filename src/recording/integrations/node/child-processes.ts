// Notes the commands that a process of the run starts, such as the scripts of `npm test`. They tell
// why nothing was recorded when a script replaces NODE_OPTIONS, or runs another runtime.
import { subscribe } from 'node:diagnostics_channel';
import { note } from '../../../common/runs/journal';
import { deniesRecording, hasPreload, withoutPreload } from '../../../common/runs/node-options';
import { PLAN_VARIABLE, type RunPlan } from '../../../common/runs/run-plan';

const MAX_COMMAND_LENGTH = 1000;
const NODE_OPTIONS = /^NODE_OPTIONS=/i;

interface SpawnOptions {
  args?: string[];
  envPairs?: string[];
}

interface Child {
  spawn(options: SpawnOptions): unknown;
}

export function watchChildProcesses(plan: RunPlan): void {
  // Node publishes a `ChildProcess` as it is made, before its `spawn` is called.
  subscribe('child_process', (message) => {
    const child = (message as { process: Child }).process;
    const spawnOnce = (options: SpawnOptions): unknown => {
      Reflect.deleteProperty(child, 'spawn');
      return child.spawn(prepared(plan, options));
    };
    Reflect.defineProperty(child, 'spawn', {
      value: spawnOnce,
      configurable: true,
      writable: true,
    });
  });
}

function prepared(plan: RunPlan, options: SpawnOptions): SpawnOptions {
  const { args = [], envPairs = [] } = options;
  const command = args.join(' ');
  const nodeOptions = envPairs.find((pair) => NODE_OPTIONS.test(pair)) ?? '';
  const hasPlan = envPairs.some((pair) => pair.startsWith(`${PLAN_VARIABLE}=`));
  const lacksPreload = !hasPlan || !hasPreload(nodeOptions);
  note(plan, { is: 'spawned', command: command.slice(0, MAX_COMMAND_LENGTH), lacksPreload });
  if (lacksPreload || !deniesRecording(`${command} ${nodeOptions}`)) return options;
  note(plan, { is: 'no-permission' });
  const kept = envPairs.map((pair) => (pair === nodeOptions ? withoutPreload(pair) : pair));
  return { ...options, envPairs: kept };
}
