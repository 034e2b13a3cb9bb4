import { useEffect, useRef, useState } from 'preact/hooks';
import { explorer } from './explorer-model';

/**
 * The latest reply to `request`, which is made again whenever `key` changes. One is on its way at a
 * time, so a slow worker is only ever asked for what is wanted by then.
 */
export function useReply<Reply>(request: () => Promise<Reply>, key: unknown[]): Reply | undefined {
  const [reply, setReply] = useState<Reply>();
  const line = useRef<{ isBusy: boolean; next?: () => Promise<Reply> }>({ isBusy: false }).current;
  useEffect(() => {
    line.next = request;
    if (line.isBusy) return;
    line.isBusy = true;
    void (async () => {
      for (let next; (next = line.next);) {
        line.next = undefined;
        // A file that cannot be read is reported by the page's poll.
        await next().then(setReply, (error: unknown) => explorer.noteBug(error));
      }
      line.isBusy = false;
    })();
  }, key);
  return reply;
}
