// Makes sure that the program gets each signal exactly once. A signal to the whole process group,
// such as Ctrl-C, reaches the program directly. A signal to the launcher's PID alone has to be
// passed on.
import type { ChildProcess } from 'node:child_process';
import { isatty } from 'node:tty';
import { processStatus } from '../../common/files/process-status';
import { SignalWatcher } from './signal-watcher';

const RELAYED_SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'];
const KEYBOARD_SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGQUIT'];
const CONSOLE_EVENTS: NodeJS.Signals[] = ['SIGINT', 'SIGBREAK', 'SIGHUP'];
const STANDARD_STREAM_FDS = [0, 1, 2];

/** Passes the launcher's signals on to `program`, until the function that it returns is called. */
export function relaySignals(program: ChildProcess): () => void {
  const { pid } = program;
  if (pid === undefined) return () => {};
  // Windows sends these events to every process of a console, and ends the program if the launcher
  // ends. So there is nothing to pass on, and the launcher only has to survive the events.
  if (process.platform === 'win32') return listen(CONSOLE_EVENTS, () => {});
  const stopListening = listen(RELAYED_SIGNALS, (signal) => {
    void watcher.hasSeen(signal).then((hasSeen) => {
      // With no watcher, we guess that a signal which a key can send has come from the terminal.
      const wasToGroup = hasSeen ?? (KEYBOARD_SIGNALS.includes(signal) && hasTerminal());
      if (!wasToGroup || hasLeftGroup(pid)) program.kill(signal);
    });
  });
  const watcher = new SignalWatcher(pid, RELAYED_SIGNALS);
  return () => {
    watcher.stop();
    stopListening();
  };
}

function listen(signals: NodeJS.Signals[], listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of signals) process.on(signal, listener);
  return () => signals.forEach((signal) => process.off(signal, listener));
}

function hasTerminal(): boolean {
  return STANDARD_STREAM_FDS.some((fd) => isatty(fd));
}

/**
 * Some programs, such as `timeout`, start a process group of their own. We can tell only on Linux.
 */
function hasLeftGroup(pid: number): boolean {
  return processStatus(pid)?.group !== processStatus(process.pid)?.group;
}
