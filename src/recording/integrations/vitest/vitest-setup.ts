// The Vite plugin adds this file to Vitest's `setupFiles`.
import { afterAll } from 'vitest';
import { inheritedPlan } from '../../../common/runs/run-plan';
import { markComplete, watchConsole } from '../../platforms/node/runtime-entry';
import { hookFormatter } from '../shared/stack-traces';
import { mapStacksThroughVitest } from './vitest-source-maps';

// Only `typetrace run` keeps a journal, and its preload has done all this already.
if (!inheritedPlan()?.journal) {
  // Vitest gives tests a console of its own, and finds a line's caller by counting stack frames.
  watchConsole(console);
  hookFormatter(Error);
  mapStacksThroughVitest();
}

// Vitest kills a worker as soon as its tests have ended, with no `exit` event.
afterAll(() => markComplete());
