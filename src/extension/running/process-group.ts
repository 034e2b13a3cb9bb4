import { setTimeout as delay } from 'node:timers/promises';

/** How long a server gets to close by itself. */
const GRACE_MS = 3000;
/** A killed process counts until its parent collects it, which in a container may be never. */
const KILL_MS = 1000;
const POLL_MS = 25;

/**
 * Stops all that runs in a terminal as Ctrl-C would, and kills what ignores that. Settles once they
 * are gone, and their ports free. False if there is no such group, as on Windows.
 */
export async function stopProcessGroup(leader: number): Promise<boolean> {
  if (process.platform === 'win32' || !(leader > 1) || !signal(leader, 'SIGINT')) return false;
  await awaitEnd(leader, GRACE_MS);
  if (signal(leader, 'SIGKILL')) await awaitEnd(leader, KILL_MS);
  return true;
}

async function awaitEnd(leader: number, ms: number): Promise<void> {
  const deadline = performance.now() + ms;
  while (signal(leader, 0) && performance.now() < deadline) await delay(POLL_MS);
}

function signal(leader: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-leader, name);
  } catch {
    return false;
  }
}
