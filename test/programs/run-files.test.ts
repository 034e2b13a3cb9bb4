// Which files belong to a run, and whether that run is still going.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import { Database } from 'node-sqlite3-wasm';
import { readRunRecord } from '../../src/common/runs/run-record';
import { Project } from '../support/project';
import { treeOf } from '../support/tree';

const FILES = {
  'a.ts': '/** @trace */ function f() {} f();',
  'waits.ts': `
    import { log } from 'typetrace';
    log('before'), log.flush(), console.log('recording');
    process.stdin.on('end', () => log('after')).resume();`,
  'typetrace.config.json': { keepRuns: 1 },
};

/** Starts a run that goes on recording until the returned function is called. */
async function startWaiting(p, ...flags) {
  const child = p.start([...flags, 'waits.ts']);
  await once(child.stdout, 'data');
  return () => {
    child.stdin.end();
    return once(child, 'close');
  };
}

function runSql(path, sql) {
  const db = new Database(path);
  db.exec(sql);
  db.close();
}

it('does not mistake an argument or a name that looks like a run id for the id of the run', () => {
  const p = new Project(FILES);
  const id = 'run-000000000-0123456789abcdef';
  assert.match(p.run(['--name', id, 'a.ts', id]).stderr, /wrote \S+abcdef_1\.db/);
  assert.match(p.run(['--out', 'x.db', 'a.ts', id]).stderr, /wrote x\.db/);
  p.run(['a.ts']);
  assert.deepEqual(p.traces(), ['a_1.db']);
});

it('reads the record of a run whose table has outgrown a page, and none from a truncated file', () => {
  const p = new Project(FILES);
  p.run(['--out', 'x.db', 'a.ts']);
  const before = readRunRecord(p.path('x.db'));
  assert.deepEqual([before.name, before.exit_code, before.thread], ['a', 0, 0]);
  for (const key of 'abdfhjmoqsuwz') {
    runSql(p.path('x.db'), `INSERT INTO run VALUES ('${key}', '${'x'.repeat(990)}')`);
  }
  assert.deepEqual(readRunRecord(p.path('x.db')), before);
  const cut = p.write('cut.db', readFileSync(p.path('x.db')).subarray(0, 4200));
  assert.equal(readRunRecord(cut)?.id, undefined);
});

it('spares a run that is still going when it prunes', async () => {
  const p = new Project(FILES);
  const finish = await startWaiting(p);
  p.run(['a.ts']);
  const { stdout, stderr } = p.typetrace(['show', '.typetrace/waits_1.db']);
  await finish();
  assert.equal(stdout, 'before\n');
  assert.doesNotMatch(stderr, /was killed/);
  assert.equal(await p.tree('waits_1.db'), 'before\nafter');
});

const NO_MARK = `
  DELETE FROM run WHERE key = 'process_mark';
  REPLACE INTO run VALUES ('started_at', '2020-01-01T00:00:00.000Z');`;

for (const [kind, sql] of [
  ['a trace', ''],
  // Windows does not tell Node when a process started.
  ...(process.platform === 'win32' ? [] : [['a trace with no process mark', NO_MARK]]),
]) {
  it(`${kind} whose PID another process has taken reads as killed, and is pruned`, () => {
    const p = new Project(FILES);
    p.run(['a.ts']);
    const { id } = readRunRecord(p.path('.typetrace/a_1.db'));
    p.write(`.typetrace/.runs/${id}`, `${process.pid} a_1.db\n`);
    runSql(
      p.path('.typetrace/a_1.db'),
      `DELETE FROM run WHERE key = 'exit_code'; REPLACE INTO run VALUES ('pid', ${process.pid}); ${sql}`,
    );
    assert.match(p.typetrace(['show', '.typetrace/a_1.db']).stderr, /was killed/);
    p.run(['a.ts']);
    assert.deepEqual(p.traces(), ['a_2.db']);
  });
}

it('does not replace a trace that another process is recording to', async () => {
  const tracer = `
    import { createTracer, log } from 'typetrace';
    createTracer({ out: 'x.db' }).run(() => log('second'));`;
  const p = new Project({ ...FILES, 'tracer.ts': tracer });
  const finish = await startWaiting(p, '--out', 'x.db');
  const refused = p.typetrace(['run', '--out', 'x.db', 'a.ts']);
  const beside = p.typetrace(['run', 'tracer.ts']);
  await finish();
  assert.match(refused.stderr, /x\.db: process \d+ is still recording to it/);
  assert.deepEqual([refused.status, beside.status], [2, 0]);
  assert.equal(await treeOf(p.path('x.db')), 'before\nafter');
  assert.equal(await treeOf(p.path('x.2.db')), 'second');
});
