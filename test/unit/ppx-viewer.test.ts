// `show` against the output of ppx_minidebug's own viewer.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { textTree } from '../../src/reading/export/text-tree';
import { encodeRaw } from '../../src/common/files/raw-text';
import { CLI, Project, ROOT } from '../support/project';
import { walk, withTrace } from '../support/tree';

const FIXTURES = path.join(ROOT, 'test/fixtures/ppx');
const CORPUS = process.env.PPX_TRACES ?? path.join(ROOT, '../shared/ppx-traces');

function viewerOutput(db, view) {
  const name = path.basename(db).replace(/db$/, `${view}.txt`);
  const file = ['.', 'after-rollback']
    .map((at) => path.join(path.dirname(db), at, name))
    .find(existsSync);
  const bytes = readFileSync(file);
  return bytes.subarray(bytes.indexOf('\n\n') + 2);
}

async function compareAll(folder) {
  const traces = readdirSync(folder, { recursive: true }).filter((name) => /_\d+\.db$/.test(name));
  for (const db of traces.map((name) => path.join(folder, name))) {
    for (const [view, options] of [
      ['show', {}],
      ['show-values-first', { valuesFirst: true }],
    ]) {
      const ours = await withTrace(db, (trace) => [...textTree(trace, options), ''].join('\n'));
      const theirs = viewerOutput(db, view);
      assert.equal(encodeRaw(ours).toString('latin1'), theirs.toString('latin1'), `${db} ${view}`);
    }
  }
  return traces.length;
}

function unpack(archive) {
  const { dir } = new Project();
  execFileSync('tar', ['-xf', path.join(CORPUS, archive), '-C', dir]);
  return dir;
}

const traceIn = (dir) =>
  path.join(
    dir,
    readdirSync(dir, { recursive: true }).find((name) => /_1\.db$/.test(name)),
  );

it('matches on the fixtures', async () => assert.equal(await compareAll(FIXTURES), 16));

it('the command writes the same bytes, invalid UTF-8 and NUL included', () => {
  const show = (db, ...flags) => execFileSync(process.execPath, [CLI, 'show', ...flags, db]);
  const unicode = path.join(FIXTURES, '3.1.0/unicode/unicode_1.db');
  const exceptions = path.join(FIXTURES, '3.1.0/exceptions/exceptions_1.db');
  assert.deepEqual(show(unicode), viewerOutput(unicode, 'show'));
  assert.deepEqual(show(unicode, '--values-first'), viewerOutput(unicode, 'show-values-first'));
  assert.deepEqual(
    show(exceptions, '--times', '--entry-ids'),
    viewerOutput(exceptions, 'show-ids-times'),
  );
});

describe(
  'on the corpus beside the checkout',
  { skip: !existsSync(CORPUS) && 'it is not there' },
  () => {
    it('matches on its traces', async () =>
      assert.ok((await compareAll(path.join(CORPUS, 'traces'))) > 30));

    it("matches on ppx_minidebug's own tests", async () => {
      assert.equal(await compareAll(unpack('upstream-tests.tar.xz')), 204);
    });

    it('reads the committed rows of a run that was killed after spilling to the file', () =>
      withTrace(traceIn(unpack('large/killed_spilled.tar.xz')), (trace) => {
        assert.equal([...walk(trace)].length, 13);
        assert.ok(trace.run.isUnfinished);
      }));
  },
);
