import { relative } from 'node:path';
import { commandLine } from '../../common/model/command-words';

/**
 * A script or a command that can be run with tracing, any number of times. The last one is stored
 * in the workspace's state, so a later version of the extension must be able to read these fields.
 */
export interface Launch {
  /** What the user would call it, such as `src/main.ts` or `npm test`. */
  title: string;
  /** The folder to run in. */
  folder: string;
  /** The arguments that follow `typetrace run`. */
  args: string[];
  /** The script's path. A command has none. */
  file?: string;
}

/** Equal for launches that run the same thing in the same folder. */
export type LaunchKey = string & { readonly isLaunchKey: true };

export function fileLaunch(folder: string, file: string): Launch {
  const path = relative(folder, file);
  // A name that starts with a dash would be read as a flag.
  const argument = path.startsWith('-') ? `./${path}` : path;
  return { title: path, folder, args: [argument], file };
}

export function commandLaunch(folder: string, words: string[]): Launch {
  return { title: commandLine(words), folder, args: ['--', ...words] };
}

export function launchKey({ folder, args }: Launch): LaunchKey {
  return JSON.stringify([folder, ...args]) as LaunchKey;
}
