import { basename, extname } from 'node:path';
import { messageOf } from '../../../common/model/input-error';
import { newRunId } from '../../../common/runs/new-run-id';
import { inheritedPlan, type RunPlan } from '../../../common/runs/run-plan';
import { loadSettings } from '../../../common/settings/load';
import { DEFAULT_SETTINGS, type Settings } from '../../../common/settings/settings';
import { warn } from './warn';

/** The run that this process was started in or, for a bundle run by plain `node`, a new one. */
export function defaultPlan(): RunPlan {
  const inherited = inheritedPlan();
  if (inherited) return inherited;
  const root = process.cwd();
  const script = process.argv[1] ?? 'trace';
  return {
    id: newRunId(),
    name: basename(script, extname(script)),
    command: ['node', ...process.argv.slice(1)].join(' '),
    root,
    settings: settingsIn(root),
  };
}

/** Defaults could record what the settings meant to hide, so bad settings record nothing. */
function settingsIn(root: string): Settings {
  try {
    return loadSettings(root);
  } catch (error) {
    warn(`${messageOf(error)} Nothing is recorded.`);
    return { ...DEFAULT_SETTINGS, level: 0 };
  }
}
