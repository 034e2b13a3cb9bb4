// Notes in the journal each command that a process of the run starts, such as the scripts of
// `npm test`. If a script replaces NODE_OPTIONS or starts another runtime, this lets the launcher
// say why nothing was recorded.
import { subscribe } from 'node:diagnostics_channel';
import { noteInJournal } from '../../../common/runs/journal';
import { deniesRecording, hasPreload, withoutPreload } from '../../../common/runs/node-options';
import { PLAN_VARIABLE, type RunPlan } from '../../../common/runs/run-plan';
import { redactedCommand } from '../../../common/secrets/command-line';

const MAX_COMMAND_LENGTH = 1000;
const NODE_OPTIONS_PAIR = /^NODE_OPTIONS=/i;

interface SpawnOptions {
  args?: string[];
  /** The environment, as `NAME=value`. */
  envPairs?: string[];
}

interface ChildProcessInternals {
  spawn(options: SpawnOptions): unknown;
}

export function watchChildProcesses(plan: RunPlan): void {
  // Node publishes each new `ChildProcess` before it calls the object's `spawn` method. We shadow
  // that method for this one call, and so need not patch node:child_process.
  subscribe('child_process', (message) => {
    const child = (message as { process: ChildProcessInternals }).process;
    const spawnOnce = (options: SpawnOptions): unknown => {
      Reflect.deleteProperty(child, 'spawn');
      return child.spawn(beforeSpawn(plan, options));
    };
    Reflect.defineProperty(child, 'spawn', {
      value: spawnOnce,
      configurable: true,
      writable: true,
    });
  });
}

/** Notes the command. Takes our preload out if the child's `--permission` flags would refuse it. */
function beforeSpawn(plan: RunPlan, options: SpawnOptions): SpawnOptions {
  const { args = [], envPairs = [] } = options;
  const command = args.join(' ');
  const nodeOptions = envPairs.find((pair) => NODE_OPTIONS_PAIR.test(pair)) ?? '';
  const hasPlan = envPairs.some((pair) => pair.startsWith(`${PLAN_VARIABLE}=`));
  const lacksPreload = !hasPlan || !hasPreload(nodeOptions);
  noteInJournal(plan, {
    is: 'spawned',
    command: redactedCommand(args, plan.settings.redact).slice(0, MAX_COMMAND_LENGTH),
    lacksPreload,
  });
  if (lacksPreload || !deniesRecording(`${command} ${nodeOptions}`)) return options;
  noteInJournal(plan, { is: 'no-permission' });
  const withoutOurs = envPairs.map((pair) => (pair === nodeOptions ? withoutPreload(pair) : pair));
  return { ...options, envPairs: withoutOurs };
}
