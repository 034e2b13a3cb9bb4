import { portableRelative } from '../files/folders';
import type { RunPlan } from './run-plan';

/** A path as messages about a run show it: from the run's folder, with forward slashes. */
export function displayPath({ root }: RunPlan, path: string): string {
  return portableRelative(root, path);
}
