/**
 * All that the page needs of whatever shows it. The page's entry hands one to `startExplorer`, so
 * a host other than VS Code needs only an entry and a transport of its own.
 */
export interface Transport {
  /** Sends a message, which survives JSON, to the host. */
  post(message: unknown): void;
  onMessage(listener: (message: unknown) => void): void;
  /** The state that was last saved, if the page has been shown before. */
  loadState(): unknown;
  /** Keeps the state for when the page is loaded again, as it is after its tab was hidden. */
  saveState(state: unknown): void;
}
