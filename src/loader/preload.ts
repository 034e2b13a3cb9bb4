// Given to `--require` through NODE_OPTIONS, so every process and worker of a run loads it first.
// It is small, so that the writer thread starts while the rest is loading.
import '../runtime/writer-thread';
import { isMainThread, parentPort } from 'node:worker_threads';
import { inheritedPlan } from '../runs/run-plan';
import type * as Install from './install';

const plan = inheritedPlan();
// Node's thread for hooks runs preloads too. It is the one worker without a port.
if (plan && (isMainThread || parentPort)) {
  (module.require('./install.js') as typeof Install).install(plan);
}
