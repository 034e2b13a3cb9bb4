// Compares `show` with the saved output of ppx_minidebug's own viewer, byte for byte.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { encodeRaw } from '../../src/common/files/raw-text';
import { textTree } from '../../src/reading/export/text-tree';
import { CLI, fixture, Project, ROOT } from '../support/project';
import { walk, withTrace } from '../support/tree';

/** Many more traces, which are too large for the repository. */
const CORPUS = process.env.PPX_TRACES ?? path.join(ROOT, '../shared/ppx-traces');

/** Our options, by the name that the viewer's saved output has. */
const VIEWS = { show: {}, 'show-values-first': { valuesFirst: true } };

/** The viewer's output for a trace, without the header that describes the run. */
function viewerOutput(tracePath, view) {
  const name = path.basename(tracePath).replace(/db$/, `${view}.txt`);
  // The viewer cannot open the trace of a killed run until SQLite has rolled it back.
  const file = ['.', 'after-rollback']
    .map((folder) => path.join(path.dirname(tracePath), folder, name))
    .find(existsSync);
  const bytes = readFileSync(file);
  return bytes.subarray(bytes.indexOf('\n\n') + 2);
}

function tracesUnder(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => /_\d+\.db$/.test(name));
  return names.map((name) => path.join(folder, name));
}

async function assertSameAsViewer(tracePaths) {
  for (const tracePath of tracePaths) {
    for (const [view, options] of Object.entries(VIEWS)) {
      const lines = await withTrace(tracePath, (trace) => [...textTree(trace, options)]);
      const ours = encodeRaw(lines.map((line) => `${line}\n`).join(''));
      const theirs = viewerOutput(tracePath, view);
      // Latin-1 keeps every byte, and gives a readable diff.
      assert.equal(ours.toString('latin1'), theirs.toString('latin1'), `${tracePath} ${view}`);
    }
  }
}

function unpackFromCorpus(archive) {
  const { dir } = new Project();
  execFileSync('tar', ['-xf', path.join(CORPUS, archive), '-C', dir]);
  return dir;
}

it("the tree's text equals the viewer's for every fixture", async () => {
  const traces = tracesUnder(fixture('ppx'));
  assert.equal(traces.length, 16);
  await assertSameAsViewer(traces);
});

it('the command writes the same bytes, invalid UTF-8 and NUL included', () => {
  const show = (db, ...flags) => execFileSync(process.execPath, [CLI, 'show', ...flags, db]);
  const unicode = fixture('ppx/3.1.0/unicode/unicode_1.db');
  const exceptions = fixture('ppx/3.1.0/exceptions/exceptions_1.db');
  assert.deepEqual(show(unicode), viewerOutput(unicode, 'show'));
  assert.deepEqual(show(unicode, '--values-first'), viewerOutput(unicode, 'show-values-first'));
  assert.deepEqual(
    show(exceptions, '--times', '--entry-ids'),
    viewerOutput(exceptions, 'show-ids-times'),
  );
});

const skip = existsSync(CORPUS) ? false : 'the corpus is not there';

describe('on the corpus beside the checkout', { skip }, () => {
  it("the text equals the viewer's for its traces", async () => {
    const traces = tracesUnder(path.join(CORPUS, 'traces'));
    assert.ok(traces.length > 30);
    await assertSameAsViewer(traces);
  });

  it("the text equals the viewer's for ppx_minidebug's own tests", async () => {
    const traces = tracesUnder(unpackFromCorpus('upstream-tests.tar.xz'));
    assert.equal(traces.length, 204);
    await assertSameAsViewer(traces);
  });

  it('a run that was killed after spilling to the file shows only its committed rows', () => {
    const [killed] = tracesUnder(unpackFromCorpus('large/killed_spilled.tar.xz'));
    return withTrace(killed, (trace) => {
      assert.equal([...walk(trace)].length, 13);
      assert.ok(trace.run.isUnfinished);
    });
  });
});
