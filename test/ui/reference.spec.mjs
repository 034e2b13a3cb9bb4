// Keeps the editor's reference page complete. It needs no VS Code.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { root } from '../../scripts/lib/commands.mjs';

const read = (file) => readFileSync(path.join(root, file), 'utf8');

test('the reference has a row for each command and setting of the extension', () => {
  const { commands, configuration } = JSON.parse(read('package.json')).contributes;
  const rowStarts = [
    ...commands.map(
      ({ title, command }) => `| ${title} | \`${command.replace('typetrace.', '')}\` |`,
    ),
    ...Object.keys(configuration.properties).map((setting) => `| \`${setting}\` |`),
  ];
  const unpaddedPage = read('docs/reference/editor.md').replace(/ +/g, ' ');
  expect(rowStarts.filter((start) => !unpaddedPage.includes(start))).toEqual([]);
});
