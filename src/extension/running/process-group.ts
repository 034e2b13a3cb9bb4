import { setTimeout as delay } from 'node:timers/promises';

/** How long a server gets to close by itself after SIGINT. */
const INTERRUPT_WAIT_MS = 3000;
/**
 * How long to wait after SIGKILL. A killed process stays in its group until its parent collects it,
 * which in a container may never happen.
 */
const KILL_WAIT_MS = 1000;
const POLL_INTERVAL_MS = 25;

/** Signal 0 is not delivered. It only tests whether the group exists. */
const PROBE_SIGNAL = 0;

/**
 * Interrupts a terminal's processes as Ctrl-C would, and kills those that ignore it. Settles once
 * they are gone and their ports are free. Returns false if there is no such group, as on Windows.
 */
export async function stopProcessGroup(leaderPid: number): Promise<boolean> {
  // To `kill`, group 0 is our own and group 1 means every process.
  const isGroupId = leaderPid > 1;
  if (process.platform === 'win32' || !isGroupId) return false;
  if (!signalGroup(leaderPid, 'SIGINT')) return false;
  await waitUntilGone(leaderPid, INTERRUPT_WAIT_MS);
  const hadSurvivors = signalGroup(leaderPid, 'SIGKILL');
  if (hadSurvivors) await waitUntilGone(leaderPid, KILL_WAIT_MS);
  return true;
}

async function waitUntilGone(leaderPid: number, timeoutMs: number): Promise<void> {
  const deadlineMs = performance.now() + timeoutMs;
  while (signalGroup(leaderPid, PROBE_SIGNAL) && performance.now() < deadlineMs) {
    await delay(POLL_INTERVAL_MS);
  }
}

/** Returns false if no process got the signal. */
function signalGroup(leaderPid: number, signal: NodeJS.Signals | typeof PROBE_SIGNAL): boolean {
  try {
    return process.kill(-leaderPid, signal);
  } catch {
    return false;
  }
}
