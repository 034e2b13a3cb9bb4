import { parentPort } from 'node:worker_threads';
import { createBirpc } from 'birpc';
import { ERRORS_AS_TEXT } from '../../model/rpc-errors';

/** Answers the extension's requests, in a worker thread. */
export function serve(requests: object): void {
  createBirpc(requests, {
    post: (message) => parentPort!.postMessage(message),
    on: (listener) => parentPort!.on('message', listener),
    ...ERRORS_AS_TEXT,
  });
}
