import { parentPort } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import type { Remote } from '../../common/model/protocol';
import { errorSerialization } from '../../common/model/rpc-errors';

/** Answers the extension's requests, in a worker thread. Returns the way to ask it in turn. */
export function serve<Services>(requests: object): Remote<Services> {
  const rpc = createBirpc(requests, {
    post: (message) => parentPort!.postMessage(message),
    on: (listener) => parentPort!.on('message', listener),
    ...errorSerialization(),
  });
  return rpc as unknown as Remote<Services>;
}
