// The parts of the CLI that are bundles of their own, so that `typetrace run` can start the program
// without loading them first.
import { loadBundle } from '../common/bundles/dist';
import type * as Explain from '../recording/explain';
import type * as Reading from './reading';

export function loadExplain(): typeof Explain {
  return loadBundle<typeof Explain>('explain');
}

export function loadReading(): typeof Reading {
  return loadBundle<typeof Reading>('reading');
}
