import type { MessagePort } from 'node:worker_threads';
import type { RunPlan } from '../../../common/runs/run-plan';
import type { InstrumentedScript } from '../shared/coverage/coverage-ranges';

/** What the program's thread hands to Node's hooks thread when it first registers our hooks. */
export interface HooksThreadData {
  /** Passed along because the program may by now have changed its environment variables. */
  plan: RunPlan;
  /** Whether another tool had hooks for `import` before ours were first registered. */
  hasOtherImportHooks: boolean;
  /** Shared memory that holds 1 while another tool has a `require` hook for TypeScript. */
  requireHookFlag: Int32Array;
  /** Any message asks the program's thread to turn source maps on. Missing if they are on. */
  sourceMapsPort?: MessagePort;
  /** Takes a `CoverageMessage` for each script that gets trace code, if Node measures coverage. */
  coveragePort?: MessagePort;
  /** Takes the code that other tools' hooks have compiled, for its source maps. */
  scriptsPort: MessagePort;
}

export interface CoverageMessage {
  path: string;
  script: InstrumentedScript;
}
