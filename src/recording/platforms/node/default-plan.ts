import { basename, extname } from 'node:path';
import { messageOf } from '../../../common/model/input-error';
import { newRunId } from '../../../common/runs/new-run-id';
import { inheritedPlan, type RunPlan } from '../../../common/runs/run-plan';
import { redactedCommand } from '../../../common/secrets/command-line';
import { loadSettings } from '../../../common/settings/load';
import { DEFAULT_SETTINGS, type Settings } from '../../../common/settings/settings';
import { warn } from './warn';

let plan: RunPlan | undefined;

/** The plan of the thread's main trace: that of the run that started this process, if any did. */
export function defaultPlan(): RunPlan {
  plan ??= inheritedPlan() ?? planForPlainNode();
  return plan;
}

/** An instrumented build that is started by plain `node` is a run of its own. */
function planForPlainNode(): RunPlan {
  const root = process.cwd();
  const script = process.argv[1] ?? 'trace';
  const settings = settingsIn(root);
  return {
    id: newRunId(),
    name: basename(script, extname(script)),
    command: redactedCommand(['node', ...process.argv.slice(1)], settings.redact),
    root,
    settings,
  };
}

/**
 * With invalid settings nothing is recorded, as the defaults could record what was meant to be
 * hidden.
 */
function settingsIn(root: string): Settings {
  try {
    return loadSettings(root);
  } catch (error) {
    warn(`${messageOf(error)} Nothing is recorded.`);
    return { ...DEFAULT_SETTINGS, level: 0 };
  }
}
