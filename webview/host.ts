import { createBirpc } from 'birpc';
import type { ExplorerRequests, Remote } from '../src/model/protocol';
import { ERRORS_AS_TEXT } from '../src/model/rpc-errors';

declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): unknown;
  setState(state: unknown): void;
};

export const vscode = acquireVsCodeApi();

export const host = createBirpc(
  {},
  {
    post: (message) => vscode.postMessage(message),
    on: (listener) => addEventListener('message', ({ data }) => listener(data)),
    ...ERRORS_AS_TEXT,
  },
) as unknown as Remote<ExplorerRequests>;
