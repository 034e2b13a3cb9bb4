// Keeps the manual's examples true. test/support/manual-pages.ts says how a page declares them.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { WORD_HELP } from '../../src/common/settings/marker-words';
import { testExamples } from '../support/manual-examples';
import { allExamples, PAGES, parseExamples } from '../support/manual-pages';
import { Project, ROOT } from '../support/project';
import { onPosix } from '../support/systems';

const examples = allExamples();
const steps = examples.flatMap((example) => example.steps);
const sources = steps.map((step) => step.content ?? '').join('\n');

onPosix(() => {
  const withoutTools = examples.filter((example) => !example.packageSet);
  testExamples("the manual's examples print what their pages say", withoutTools);
});

it('every console block is run, or says why it cannot be', () => {
  const strays = PAGES.flatMap((page) =>
    parseExamples(page).strayLines.map((line) => `${page}:${line}`),
  );
  assert.deepEqual(strays, []);
});

it('every marker word has an example', () => {
  const markers = sources.match(/@trace.*/g);
  const used = markers.flatMap((marker) => marker.split(/[\s=]/));
  assert.deepEqual(
    Object.keys(WORD_HELP).filter((word) => !used.includes(word)),
    [],
  );
  assert.ok(used.includes('@trace-file'), 'No example has @trace-file.');
  assert.ok(
    used.some((word) => /^[1-9]$/.test(word)),
    'No example has a level.',
  );
});

it('every function of the log API has an example', () => {
  const script = `const { log } = require(process.argv[1]);
    console.log(Object.keys(log).filter((key) => typeof log[key] === 'function').join(' '));`;
  const { stdout } = new Project().node(['-e', script, `${ROOT}/dist/api.js`]);
  const names = stdout.trim().split(' ');
  assert.ok(names.includes('value'), stdout);
  assert.deepEqual(
    names.filter((name) => !sources.includes(`log.${name}(`)),
    [],
  );
});

it('every command has an example with its output', () => {
  const help = new Project().typetrace(['--help']).stdout;
  const commands = help.match(/(?<=^ {2})[a-z][a-z-]*/gm);
  assert.ok(commands.includes('run'), help);
  const shown = steps
    .filter((step) => step.output)
    .map((step) => /\btypetrace ([a-z-]+)/.exec(step.command)?.[1]);
  assert.deepEqual(
    commands.filter((command) => !shown.includes(command)),
    [],
  );
});
