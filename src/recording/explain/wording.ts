import { displayPath } from '../../common/runs/display-path';
import type { RunPlan } from '../../common/runs/run-plan';

const MAX_LISTED = 3;

/** Such as `a`, `a and b` or `a, b, c and 4 more`. */
export function listOf(names: string[]): string {
  const omitted = names.length - MAX_LISTED;
  const listed = omitted > 0 ? [...names.slice(0, MAX_LISTED), `${omitted} more`] : names;
  const last = listed.at(-1) ?? '';
  return listed.length < 2 ? last : `${listed.slice(0, -1).join(', ')} and ${last}`;
}

/** Files as the subject of a sentence, with the verb that agrees with them. */
export function listOfFiles(
  plan: RunPlan,
  paths: string[],
): { names: string; were: 'was' | 'were' } {
  const names = [...new Set(paths)].map((path) => displayPath(plan, path));
  return { names: listOf(names), were: names.length === 1 ? 'was' : 'were' };
}
