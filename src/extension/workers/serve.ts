import { parentPort } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import type { Remote } from '../../common/model/protocol';
import { errorSerialization } from '../../common/model/rpc-errors';

/**
 * Makes this worker thread answer the requests of its `WorkerClient`. Returns the services that the
 * client offers, which the worker can call in turn.
 */
export function serve<Services>(requests: object): Remote<Services> {
  const rpc = createBirpc(requests, {
    post: (message) => parentPort!.postMessage(message),
    on: (listener) => parentPort!.on('message', listener),
    ...errorSerialization(),
  });
  return rpc as unknown as Remote<Services>;
}
