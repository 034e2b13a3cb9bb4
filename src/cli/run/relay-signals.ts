// The program gets each signal once, whether that was sent to the launcher alone or to both of them.
import type { ChildProcess } from 'node:child_process';
import { isatty } from 'node:tty';
import { processStatus } from '../../common/files/process-status';
import { SignalWitness } from './signal-watcher';

const RELAYED: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];
const FROM_KEYS: NodeJS.Signals[] = ['SIGINT', 'SIGQUIT'];
const CONSOLE_EVENTS: NodeJS.Signals[] = ['SIGINT', 'SIGBREAK', 'SIGHUP'];

/** Passes the launcher's signals on to `program`, until the function that it returns is called. */
export function relaySignals(program: ChildProcess): () => void {
  const { pid } = program;
  if (pid === undefined) return () => {};
  // Windows sends these to every process of a console, and ends a program along with its launcher.
  // All that is left to do is to outlive them.
  if (process.platform === 'win32') return listen(CONSOLE_EVENTS, () => {});
  const stopListening = listen(RELAYED, (signal) => {
    void witness.hasSeen(signal).then((hasSeen) => {
      const wasToGroup = hasSeen ?? (FROM_KEYS.includes(signal) && hasTerminal());
      if (!wasToGroup || hasLeftGroup(pid)) program.kill(signal);
    });
  });
  const witness = new SignalWitness(pid, RELAYED);
  return () => {
    witness.dismiss();
    stopListening();
  };
}

function listen(signals: NodeJS.Signals[], listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of signals) process.on(signal, listener);
  return () => signals.forEach((signal) => process.off(signal, listener));
}

function hasTerminal(): boolean {
  return [0, 1, 2].some((fd) => isatty(fd));
}

/** As `timeout` does. Only Linux says. */
function hasLeftGroup(pid: number): boolean {
  return processStatus(pid)?.group !== processStatus(process.pid)?.group;
}
