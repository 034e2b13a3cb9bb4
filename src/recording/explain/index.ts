// Says why a run recorded nothing, or less than its markers ask for. This is a bundle of its own,
// which the launcher loads only once the command has started.
import { InputError } from '../../common/model/input-error';
import { describeSite, overBudgetNotice } from '../../common/model/run-notices';
import type { JournalEvent } from '../../common/runs/journal';
import type { RunPlan } from '../../common/runs/run-plan';
import type { Reason } from '../../common/runs/run-report';
import { buildPluginNotice } from '../project/build-plugins';
import { Project } from '../project/project';
import { buildReasons } from './build-reasons';
import { commandReasons, replacedNodeOptions } from './command-reasons';
import { markerReasons } from './marker-reasons';
import { ObservedRun } from './observed-run';
import { unloadedReason } from './unloaded-reason';

/** The warning for `typetrace run SCRIPT`, if the script's project has compiler plugins. */
export function pluginNotice(plan: RunPlan, script: string): string | undefined {
  try {
    return buildPluginNotice(script, new Project(plan.settings));
  } catch (error) {
    // If a config cannot be read, the program reports that as it loads the script.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Names the sites whose values were cut. Each trace says so too, so this is not a `Reason`. */
export function budgetNotice(journal: JournalEvent[]): string | undefined {
  const sites = journal.flatMap((event) => (event.is === 'over-budget' ? [event.site] : []));
  // Each process of a run has budgets of its own.
  const distinct = new Map(sites.map((site) => [describeSite(site), site]));
  return overBudgetNotice([...distinct.values()].sort((a, b) => a.fullValues - b.fullValues));
}

/** The reasons that are already certain while the command is still running. */
export function explainSoFar(plan: RunPlan, journal: JournalEvent[]): Reason[] {
  const run = new ObservedRun(plan, journal);
  return [...buildReasons(run), ...replacedNodeOptions(run)];
}

/** All the reasons, once the command has ended. */
export function explain(plan: RunPlan, journal: JournalEvent[], hasTrace: boolean): Reason[] {
  const run = new ObservedRun(plan, journal);
  const reasons = [
    ...buildReasons(run),
    ...commandReasons(run, hasTrace),
    ...markerReasons(run, hasTrace),
  ];
  // A project may have markers that are meant for other commands. So we mention marked files that
  // were not loaded only if nothing else explains an empty run.
  const isUnexplained = reasons.length === 0 && !hasTrace && !run.mayHaveUsedTracer();
  return isUnexplained ? [unloadedReason(run)] : reasons;
}
