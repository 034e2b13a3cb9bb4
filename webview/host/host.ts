import { createBirpc } from 'birpc';
import { describeError, isBug } from '../../src/common/model/bugs';
import type { ExplorerRequests, PageRequests, Remote } from '../../src/common/model/protocol';
import { sendError, errorSerialization } from '../../src/common/model/rpc-errors';

declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): unknown;
  setState(state: unknown): void;
};

export const vscode = acquireVsCodeApi();

export const IS_MAC = navigator.userAgent.includes('Macintosh');

/** What the page does for the extension; set by whatever does it. */
export const page: PageRequests = { wake: () => {} };

export const host = createBirpc(page, {
  post: (message) => vscode.postMessage(message),
  on: (listener) => addEventListener('message', ({ data }) => listener(data)),
  ...errorSerialization(),
}) as unknown as Remote<ExplorerRequests>;

/** Returns what to tell the user. If it is a bug of ours, the editor's log gets its stack. */
export function reported(error: unknown): string {
  if (isBug(error)) host.logBug(sendError(error)).catch(() => {});
  return describeError(error);
}
