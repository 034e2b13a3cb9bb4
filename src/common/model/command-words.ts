// Carries a command's arguments unchanged through a VS Code task, and shows them to the user.

/** Joins the words for people to read. The quoting is loose, since nothing ever runs this text. */
export function commandLine(words: string[]): string {
  const quoted = (word: string): string => (word.includes('"') ? `'${word}'` : `"${word}"`);
  return words.map((word) => (/^[^\s"']+$/.test(word) ? word : quoted(word))).join(' ');
}

/** VS Code expands `${…}` in a task and has no way to escape it, so we pass it as `$\{…}`. */
export function hideVariables(word: string): string {
  return word.replace(/\$(?=\\*\{)/g, '$&\\');
}

/** Undoes `hideVariables`. */
export function restoreVariables(word: string): string {
  return word.replace(/\$\\(?=\\*\{)/g, '$$');
}

/** The environment variable that holds the folder in which a task is to run. */
export const FOLDER_VARIABLE = 'TYPETRACE_TASK_FOLDER';
