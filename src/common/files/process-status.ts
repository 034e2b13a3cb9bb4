// Reads a process's status from /proc on Linux. The fields are described in proc_pid_stat(5).
import { readFileSync } from 'node:fs';

/**
 * Counted from the field after the program's name, since the name may hold spaces and parentheses.
 */
const Field = { State: 0, Group: 2, StartTicks: 19 } as const;

export interface ProcessStatus {
  /**
   * The process has ended, but its parent has not reaped it. In a container that may never happen.
   */
  isZombie: boolean;
  group: number;
  /**
   * When the process started, in clock ticks since boot. Setting the clock does not change this.
   */
  startTicks: string;
}

/** Returns undefined on other systems, or if there is no such process. */
export function processStatus(pid: number): ProcessStatus | undefined {
  if (process.platform !== 'linux') return undefined;
  try {
    const text = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
    return {
      isZombie: fields[Field.State] === 'Z',
      group: Number(fields[Field.Group]),
      startTicks: fields[Field.StartTicks] ?? '',
    };
  } catch {
    return undefined;
  }
}
