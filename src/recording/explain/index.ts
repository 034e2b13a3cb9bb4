// Says why a run recorded nothing, or less than its markers ask. It is a bundle of its own, which
// `typetrace run` loads only once the command has started.
import { InputError } from '../../common/model/input-error';
import type { JournalEvent } from '../../common/runs/journal';
import type { RunPlan } from '../../common/runs/run-plan';
import type { Reason } from '../../common/runs/run-report';
import { buildPluginNotice } from '../project/build-plugins';
import { Project } from '../project/project';
import { buildReasons } from './build-reasons';
import { commandReasons, replacedOptions } from './command-reasons';
import { markerReasons } from './marker-reasons';
import { Facts } from './observed-run';
import { unloadedReason } from './unloaded-reason';

/** What to tell whoever runs `script` directly, if its project has compiler plugins. */
export function pluginNotice(plan: RunPlan, script: string): string | undefined {
  try {
    return buildPluginNotice(script, new Project(plan.settings));
  } catch (error) {
    // A config that cannot be read is reported by the program, as it loads the script.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The reasons that are certain while the command is still running. */
export function obstacles(plan: RunPlan, events: JournalEvent[]): Reason[] {
  const facts = new Facts(plan, events);
  return [...buildReasons(facts), ...replacedOptions(facts)];
}

/** All the reasons, once it has ended. */
export function explain(plan: RunPlan, events: JournalEvent[], hasTrace: boolean): Reason[] {
  const facts = new Facts(plan, events);
  const reasons = [
    ...buildReasons(facts),
    ...commandReasons(facts, hasTrace),
    ...markerReasons(facts, hasTrace),
  ];
  // A project may have markers for other commands, so a file that is not loaded is no fault as such.
  const isUnexplained = reasons.length === 0 && !hasTrace && !facts.hasRecordedElsewhere;
  return isUnexplained ? [unloadedReason(facts)] : reasons;
}
