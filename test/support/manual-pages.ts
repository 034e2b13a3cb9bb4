// Reads the manual's Markdown: its pages, their code blocks, and the examples that those make up.
//
// A page describes its examples in HTML comments, which do not show when it is rendered:
//
//   <!-- example -->               starts an example in an empty folder. It lasts until the next one.
//   <!-- example with jest-30 -->  is the same, with a set from package-sets.mjs installed.
//   <!-- keeps running -->         says that the next block starts a server.
//   <!-- not checked: REASON -->   says that the next block cannot be run.
//
// Within an example, a code block whose first line is a comment such as `// src/a.ts` is written to
// that file, and each `$` line of a `console` block is run. Blocks inside an HTML comment count too,
// which is how a page hides setup that would only distract its reader.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

export const MANUAL_ROOT = path.resolve(__dirname, '../..');

/** Paths from the repository's root, with forward slashes. */
export const PAGES = [
  'README.md',
  ...readdirSync(path.join(MANUAL_ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll(path.sep, '/')}`)
    .sort(),
];

export const CODE_BLOCK = /^(?<fence>`{3,})(?<language>\w*)\n(?<body>[^]*?)^\k<fence>$/gm;
const DIRECTIVE = /^<!-- (?<directive>example(?: with \S+)?|keeps running|not checked: .+) -->$/;
const BLOCK_OR_DIRECTIVE = new RegExp(`${CODE_BLOCK.source}|${DIRECTIVE.source}`, 'gm');
const FILE_NAME_COMMENT = /^\/\/ (\S+\.\w+)\n/;
const COMMAND_AND_OUTPUT = /^\$ (?<command>.*)\n(?<output>(?:(?!\$ ).*\n)*)/gm;

export function readPage(page) {
  return readFileSync(path.join(MANUAL_ROOT, page), 'utf8');
}

export function lineAt(text, offset) {
  return text.slice(0, offset).split('\n').length;
}

/**
 * The page's examples, each a list of steps: a file to write or a command to run. `strayLines` are
 * the lines of the `console` blocks that no example runs, and that give no reason for it.
 */
export function parseExamples(page, text = readPage(page)) {
  const examples = [];
  const strayLines = [];
  let directiveBefore = '';
  for (const match of text.matchAll(BLOCK_OR_DIRECTIVE)) {
    const { directive = '', language, body } = match.groups;
    const line = lineAt(text, match.index);
    const steps = examples.at(-1)?.steps;
    if (directive.startsWith('example')) {
      examples.push({ page, line, packageSet: directive.split(' with ')[1], steps: [] });
    } else if (directive || directiveBefore.startsWith('not checked')) {
      // There is nothing to write or to run.
    } else if (language !== 'console') {
      steps?.push(...fileIn(body));
    } else if (steps && body.startsWith('$ ')) {
      const bodyOffset = text.indexOf('\n', match.index) + 1;
      steps.push(...commandsIn(text, body, bodyOffset, directiveBefore === 'keeps running'));
    } else {
      strayLines.push(line);
    }
    directiveBefore = directive;
  }
  return { examples, strayLines };
}

/** A source file keeps the comment, so that its line numbers are those on the page. JSON cannot. */
function fileIn(body) {
  const [comment, file] = FILE_NAME_COMMENT.exec(body) ?? [];
  if (!file) return [];
  return [{ file, content: file.endsWith('.json') ? body.slice(comment.length) : body }];
}

function commandsIn(text, body, bodyOffset, keepsRunning) {
  return [...body.matchAll(COMMAND_AND_OUTPUT)].map((match) => {
    const { command, output } = match.groups;
    const offset = bodyOffset + match.index;
    const outputOffset = offset + match[0].length - output.length;
    return { command, output, outputOffset, line: lineAt(text, offset), keepsRunning };
  });
}

export function allExamples() {
  return PAGES.flatMap((page) => parseExamples(page).examples);
}
