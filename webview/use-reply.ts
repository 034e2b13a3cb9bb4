import { useEffect, useRef, useState } from 'preact/hooks';
import { explorer } from './explorer-model';

interface Requests<Reply> {
  isWaiting: boolean;
  /** The newest request that has not been sent yet. */
  pending?: () => Promise<Reply>;
}

/**
 * Makes `request` whenever one of `inputs` changes, and returns the latest reply. Only one request
 * is on its way at a time, so a slow server skips those that are out of date by their turn.
 */
export function useReply<Reply>(
  request: () => Promise<Reply>,
  inputs: unknown[],
): Reply | undefined {
  const [reply, setReply] = useState<Reply>();
  const requests = useRef<Requests<Reply>>({ isWaiting: false }).current;

  async function sendPending(): Promise<void> {
    requests.isWaiting = true;
    while (requests.pending) {
      const send = requests.pending;
      requests.pending = undefined;
      // Only bugs are noted here. The page's poll reports a file that cannot be read.
      await send().then(setReply, (error: unknown) => explorer.noteBug(error));
    }
    requests.isWaiting = false;
  }

  useEffect(() => {
    requests.pending = request;
    if (!requests.isWaiting) void sendPending();
  }, inputs);
  return reply;
}
