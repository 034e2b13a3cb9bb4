// A command's words on their way through the editor's terminal.

/** For people to read. Nothing ever runs this text. */
export function commandLine(words: string[]): string {
  const quoted = (word: string): string => (word.includes('"') ? `'${word}'` : `"${word}"`);
  return words.map((word) => (/^[^\s"']+$/.test(word) ? word : quoted(word))).join(' ');
}

/** VS Code expands `${…}` in a task and has no way to escape it, so it travels as `$\{…}`. */
export function hideVariables(word: string): string {
  return word.replace(/\$(?=\\*\{)/g, '$&\\');
}

export function restoreVariables(word: string): string {
  return word.replace(/\$\\(?=\\*\{)/g, '$$');
}

/** Holds the folder that a task is to run in. */
export const FOLDER_VARIABLE = 'TYPETRACE_TASK_FOLDER';
