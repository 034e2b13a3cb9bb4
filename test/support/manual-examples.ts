// Runs the manual's examples, and compares what they print with what their pages say.
// With UPDATE_MANUAL=1 an output that differs is written into its page instead.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { after, describe, it } from 'node:test';
import { findOnPath, installWithApt } from '../../scripts/lib/commands.mjs';
import { MANUAL_ROOT, readPage } from './manual-pages';
import { Terminal } from './manual-terminal';

const IS_UPDATING = process.env.UPDATE_MANUAL === '1';

/** How often to read the trace of a running server before its last entries must have arrived. */
const MAX_READS_OF_LIVE_TRACE = 10;

const DATE = /\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+Z)?/g;
/** With the spaces before it, since a table pads its columns to their widest time. */
const DURATION = / *\b\d+(\.\d+)? ?(ns|μs|ms|s)\b/g;
/** Jest adds a time such as `(5 ms)` to a line only if the test or the file was slow enough. */
const OPTIONAL_DURATION = / \([\d.]+ m?s\)$/gm;
/** The end of `stats`. Its rows are in the order of their times, and its columns as wide as those. */
const TABLE_OF_TIMES = /^function +calls +total +self[^]*/m;
/** A slow run explains itself before it says "no trace was written", and a quick one afterwards. */
const REMARKS = /(^typetrace: .*\n)+/gm;

/** The output as a page holds it: without spaces at the ends of lines, or empty lines at its end. */
function tidy(output) {
  const text = output.replace(/ +$/gm, '').trimEnd();
  return text && `${text}\n`;
}

function sortLines(text) {
  return text.match(/.*\n/g).sort().join('');
}

/** The output without what differs from run to run. */
function mask(output) {
  return tidy(output)
    .replace(DATE, '<date>')
    .replace(OPTIONAL_DURATION, '')
    .replace(DURATION, ' <time>')
    .replace(TABLE_OF_TIMES, (table) => sortLines(table.replace(/ +/g, ' ')))
    .replace(REMARKS, sortLines);
}

async function outputOf(terminal, { command, output: expected, keepsRunning }) {
  if (keepsRunning) return terminal.startServer(command);
  // A server's entries reach its trace a moment after it has answered the request.
  const readsLiveTrace = terminal.servers.length > 0 && command.startsWith('typetrace ');
  let output = await terminal.run(command);
  for (let reads = 1; readsLiveTrace && reads < MAX_READS_OF_LIVE_TRACE; reads++) {
    if (mask(output) === mask(expected)) break;
    output = await terminal.run(command);
  }
  return output;
}

/** Calls `onDifference` for each command whose output is not the one on the page. */
async function runExample({ packageSet, steps }, onDifference) {
  const terminal = await Terminal.open(packageSet);
  try {
    for (const step of steps) {
      if (step.file) {
        terminal.project.write(step.file, step.content);
        continue;
      }
      if (step.command.startsWith('curl ') && !findOnPath('curl')) installWithApt(['curl']);
      const actual = await outputOf(terminal, step);
      if (mask(actual) !== mask(step.output)) onDifference(step, actual);
    }
  } finally {
    await terminal.close();
  }
}

/** Goes from the end of each page to its start, so that the offsets still to be used stay right. */
function rewriteOutputs(updates) {
  updates.sort((a, b) => b.step.outputOffset - a.step.outputOffset);
  for (const { page, step, actual } of updates) {
    const text = readPage(page);
    const before = text.slice(0, step.outputOffset);
    const rest = text.slice(step.outputOffset + step.output.length);
    writeFileSync(path.join(MANUAL_ROOT, page), before + tidy(actual) + rest);
  }
}

/** Declares a test for each example. */
export function testExamples(title, examples) {
  describe(title, { concurrency: 2 }, () => {
    const updates = [];
    after(() => rewriteOutputs(updates));
    for (const example of examples) {
      const { page } = example;
      it(`${page}:${example.line}`, () =>
        runExample(example, (step, actual) => {
          if (IS_UPDATING) updates.push({ page, step, actual });
          else failAt(page, step, actual);
        }));
    }
  });
}

function failAt(page, { line, command, output }, actual) {
  assert.fail(
    `${page}:${line}: \`${command}\` printed\n\n${tidy(actual)}\nbut the page says\n\n${output}\n` +
      'If the new output is right, run this test with UPDATE_MANUAL=1.',
  );
}
