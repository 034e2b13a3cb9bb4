// The Vite plugin adds this file to Vitest's `setupFiles`. It completes the trace after each test
// file, because Vitest kills a worker as soon as its tests have ended, with no `exit` event.
import { afterAll } from 'vitest';
import { markComplete, watchConsole } from '../../platforms/node/runtime-entry';

// Vitest gives tests a console of its own.
watchConsole(console);

afterAll(() => markComplete());
