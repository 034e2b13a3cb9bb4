// Vitest kills a worker as soon as its tests have ended, without an `exit` event.
import { markWhole } from '../runtime';

const { afterAll } = (await import('vitest' as string)) as { afterAll: (work: () => void) => void };
afterAll(() => markWhole());
