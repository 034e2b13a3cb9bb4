import type { Transport } from './transport';

declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): unknown;
  setState(state: unknown): void;
};

/** VS Code lets a page call this only once. */
export function vscodeTransport(): Transport {
  const vscode = acquireVsCodeApi();
  return {
    post: (message) => vscode.postMessage(message),
    onMessage: (listener) => addEventListener('message', ({ data }) => listener(data)),
    loadState: () => vscode.getState(),
    saveState: (state) => vscode.setState(state),
  };
}
