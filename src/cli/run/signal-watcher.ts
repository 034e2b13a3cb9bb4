// A small shell script that runs in the launcher's process group. It does two things that the
// launcher cannot do itself:
// - It tells a signal to the whole group, such as Ctrl-C, from a signal to the launcher's PID. Node
//   does not say where a signal was sent, but only the first kind reaches the shell too.
// - It kills the program if the launcher is killed, which the shell sees as the end of its input.
import { spawn, type ChildProcessByStdio } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';

/**
 * Prints the name of each signal that it gets, and answers each line of input with an empty line.
 * Both a signal and the end of input make `read` fail, so the variable `got` tells the two apart.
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

export class SignalWatcher {
  private readonly shell: ChildProcessByStdio<Writable, Readable, null>;
  private readonly seen: string[] = [];
  private readonly questions: Question[] = [];
  private isGone = false;
  private forgetTimer: NodeJS.Timeout | undefined;

  constructor(programPid: number, signals: NodeJS.Signals[]) {
    const names = signals.map((signal) => signal.slice('SIG'.length));
    const args = ['-c', SCRIPT, 'typetrace-signal-watcher', `${programPid}`, ...names];
    this.shell = spawn('/bin/sh', args, { stdio: ['pipe', 'pipe', 'ignore'], env: {} });
    this.shell.on('error', () => this.giveUp()).on('close', () => this.giveUp());
    this.shell.stdin.on('error', () => {});
    let partialLine = '';
    this.shell.stdout.setEncoding('utf8').on('data', (text: string) => {
      const lines = (partialLine + text).split('\n');
      partialLine = lines.pop()!;
      for (const line of lines) this.onLine(line);
    });
  }

  /** Whether the shell got `signal` too. Undefined if the shell has ended or could not start. */
  hasSeen(signal: NodeJS.Signals): Promise<boolean | undefined> {
    if (this.isGone) return Promise.resolve(undefined);
    this.shell.stdin.write('\n');
    return new Promise((answer) => this.questions.push({ signal, answer }));
  }

  /** Call this as soon as the program has ended, or the shell might kill a new owner of its PID. */
  stop(): void {
    if (this.shell.pid) this.shell.kill('SIGKILL');
  }

  /**
   * A shell runs its traps before its next command, so a signal's name precedes the empty answer.
   */
  private onLine(line: string): void {
    if (line) return this.remember(line);
    const question = this.questions.shift();
    const index = this.seen.indexOf(question?.signal ?? '');
    if (index >= 0) this.seen.splice(index, 1);
    question?.answer(index >= 0);
  }

  /**
   * Two signals in quick succession can reach the launcher as one, and it then asks only once. So
   * we soon forget a signal that nobody asks about. Otherwise a later signal to the launcher alone
   * would seem to have reached the group.
   */
  private remember(signal: string): void {
    this.seen.push(signal);
    clearTimeout(this.forgetTimer);
    this.forgetTimer = setTimeout(() => {
      if (this.questions.length === 0) this.seen.length = 0;
    }, FORGET_AFTER_MS).unref();
  }

  private giveUp(): void {
    this.isGone = true;
    for (const { answer } of this.questions.splice(0)) answer(undefined);
  }
}
