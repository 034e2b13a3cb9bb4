import { relative } from 'node:path';
import { commandLine } from '../../common/model/command-words';

/** Something to run with tracing. */
export interface Launch {
  /** As the user would name it: `src/main.ts` or `npm test`. */
  title: string;
  folder: string;
  /** What follows `typetrace run`. */
  args: string[];
  /** The script, if it is one and not a command. */
  file?: string;
}

export function fileLaunch(folder: string, file: string): Launch {
  const title = relative(folder, file);
  return { title, folder, args: [title.startsWith('-') ? `./${title}` : title], file };
}

export function commandLaunch(folder: string, words: string[]): Launch {
  return { title: commandLine(words), folder, args: ['--', ...words] };
}

/** Equal for launches that run the same thing. */
export function keyOf({ folder, args }: Launch): string {
  return JSON.stringify([folder, ...args]);
}
