import { createBirpc } from 'birpc';
import { describeError, isBug } from '../../src/common/model/bugs';
import type { ExplorerRequests, PageRequests, Remote } from '../../src/common/model/protocol';
import { errorSerialization, sendError } from '../../src/common/model/rpc-errors';
import type { Transport } from './transport';

/** The requests that the page can make. It is set by `connectToHost`, before anything is drawn. */
export let host: Remote<ExplorerRequests>;

/** `page` answers the requests that the host makes in turn. */
export function connectToHost(transport: Transport, page: PageRequests): void {
  host = createBirpc(page, {
    post: (message) => transport.post(message),
    on: (listener) => transport.onMessage(listener),
    ...errorSerialization(),
  }) as unknown as Remote<ExplorerRequests>;
}

/** Returns what to tell the user. If the error is a bug of ours, the host's log gets its stack. */
export function reportError(error: unknown): string {
  if (isBug(error)) host.logBug(sendError(error)).catch(() => {});
  return describeError(error);
}
