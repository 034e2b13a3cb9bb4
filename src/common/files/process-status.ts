// What Linux says of a process. The fields are described in proc_pid_stat(5).
import { readFileSync } from 'node:fs';

/** Counted from the first field after the program's name, which may hold spaces and brackets. */
const Field = { State: 0, Group: 2, StartTicks: 19 } as const;

export interface ProcessStatus {
  /** It has ended, but its parent has not reaped it. In a container that may be never. */
  isZombie: boolean;
  group: number;
  /** When it started, in clock ticks since the machine did. Setting the clock does not change it. */
  startTicks: string;
}

/** Nothing on other systems, or if there is no such process. */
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
