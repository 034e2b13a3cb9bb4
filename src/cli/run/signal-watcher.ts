// A small shell that runs beside the program, for two things that the launcher cannot do itself:
// - Tell a signal to the whole process group, such as Ctrl-C, from one to the launcher's PID. Node
//   does not say who sent a signal, but only the first kind reaches the witness too.
// - End the program when the launcher is killed. The witness then reads the end of its input.
import { spawn, type ChildProcessByStdio } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';

/**
 * Prints the name of each signal that it gets, and answers each line with an empty one. A signal
 * makes `read` fail as the end of input does, so `got` tells the two apart.
 */
const SCRIPT = `
program=$1; shift
for name; do trap "got=1; echo SIG$name" "$name"; done
trap '' PIPE
while got=; do
  if read -r line; then echo; elif [ -z "$got" ]; then break; fi
done
kill -KILL "$program"`;

const FORGET_AFTER_MS = 250;

interface Question {
  signal: NodeJS.Signals;
  answer: (hasSeen: boolean | undefined) => void;
}

export class SignalWitness {
  private readonly shell: ChildProcessByStdio<Writable, Readable, null>;
  private readonly seen: string[] = [];
  private readonly questions: Question[] = [];
  private isGone = false;
  private forgetting: NodeJS.Timeout | undefined;

  constructor(programPid: number, signals: NodeJS.Signals[]) {
    const names = signals.map((signal) => signal.slice('SIG'.length));
    const args = ['-c', SCRIPT, 'typetrace-witness', `${programPid}`, ...names];
    this.shell = spawn('/bin/sh', args, { stdio: ['pipe', 'pipe', 'ignore'], env: {} });
    this.shell.on('error', () => this.giveUp()).on('close', () => this.giveUp());
    this.shell.stdin.on('error', () => {});
    let rest = '';
    this.shell.stdout.setEncoding('utf8').on('data', (text: string) => {
      const lines = (rest + text).split('\n');
      rest = lines.pop()!;
      for (const line of lines) this.take(line);
    });
  }

  /** Whether the witness got `signal` too. Undefined if it is gone, or the system has no shell. */
  hasSeen(signal: NodeJS.Signals): Promise<boolean | undefined> {
    if (this.isGone) return Promise.resolve(undefined);
    this.shell.stdin.write('\n');
    return new Promise((answer) => this.questions.push({ signal, answer }));
  }

  /** Call as soon as the program has ended, since its PID may then go to another process. */
  dismiss(): void {
    if (this.shell.pid) this.shell.kill('SIGKILL');
  }

  /** The shell runs its traps before its next command, so a signal's name comes before the answer. */
  private take(line: string): void {
    if (line) return this.remember(line);
    const question = this.questions.shift();
    const at = this.seen.indexOf(question?.signal ?? '');
    if (at >= 0) this.seen.splice(at, 1);
    question?.answer(at >= 0);
  }

  /**
   * Two signals in quick succession can reach the launcher as one. The second, which it then never
   * asks about, must not be taken for one that is sent to it later.
   */
  private remember(signal: string): void {
    this.seen.push(signal);
    clearTimeout(this.forgetting);
    this.forgetting = setTimeout(() => {
      if (this.questions.length === 0) this.seen.length = 0;
    }, FORGET_AFTER_MS).unref();
  }

  private giveUp(): void {
    this.isGone = true;
    for (const { answer } of this.questions.splice(0)) answer(undefined);
  }
}
