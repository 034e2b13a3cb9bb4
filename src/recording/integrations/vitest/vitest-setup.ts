// Vitest kills a worker as soon as its tests have ended, without an `exit` event.
import { afterAll } from 'vitest';
import { markWhole } from '../../platforms/node/runtime-entry';

afterAll(() => markWhole());
