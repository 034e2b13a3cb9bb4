import assert from 'node:assert/strict';
import { closeSync, cpSync, openSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { symlinkSync, truncateSync, writeSync } from 'node:fs';
import { once } from 'node:events';
import path from 'node:path';
import { it } from 'node:test';
import fc from 'fast-check';
import { Database } from 'node-sqlite3-wasm';
import { textTree } from '../../src/reading/export/text-tree';
import { InputError } from '../../src/common/model/input-error';
import { fixture, Project } from '../support/project';
import { treeOf, withTrace } from '../support/tree';

const NATIVE = readFileSync(fixture('native/format-1.db'));
const PPX = readFileSync(fixture('ppx/3.1.0/unicode/unicode_1.db'));

function changed(bytes, sql) {
  const file = new Project().write('t_1.db', bytes);
  const db = new Database(file);
  db.exec(sql);
  db.close();
  return readFileSync(file);
}

for (const [name, content, cause] of [
  ['an empty file', '', /is empty/],
  ['text', 'not a database at all', /is not a SQLite database/],
  ['half a header', NATIVE.subarray(0, 50), /is truncated/],
  ['a cut native trace', NATIVE.subarray(0, -4096), /is truncated: it has \d+ of its \d+ bytes/],
  ['a cut ppx_minidebug trace', PPX.subarray(0, 8192), /is truncated/],
  [
    'another database',
    changed('', 'CREATE TABLE users (id)'),
    /holds no Typetrace or ppx_minidebug/,
  ],
  ['a meta database', readFileSync(fixture('ppx/3.1.0/unicode/unicode_meta.db')), /list of runs/],
  ['a newer format', changed(NATIVE, 'PRAGMA user_version = 99'), /version 99, which is newer/],
  [
    'a newer schema',
    changed(PPX, 'UPDATE schema_version SET version = 4'),
    /version 4, which is newer/,
  ],
]) {
  it(`${name} is refused with its cause`, () =>
    assert.rejects(treeOf(new Project().write('t_1.db', content)), {
      name: 'InputError',
      message: cause,
    }));
}

it('reading follows a link, needs no meta database, and changes nothing, hot journal or not', async () => {
  const p = new Project();
  const source = fixture('ppx/3.1.0/killed_sigkill');
  for (const name of ['killed_1.db', 'killed_1.db-journal'])
    cpSync(path.join(source, name), p.path(name));
  symlinkSync('killed_1.db', p.path('killed.db'));
  const state = () =>
    readdirSync(p.dir).map((name) => [
      name,
      statSync(p.path(name)).mtimeMs,
      readFileSync(p.path(name)),
    ]);
  const before = state();
  await withTrace(p.path('killed.db'), (trace) => {
    assert.ok([...textTree(trace)].length > 0);
    assert.equal(trace.run.command, undefined);
    assert.deepEqual(state(), before);
  });
  assert.equal(await treeOf(p.path('killed.db')), await treeOf(path.join(source, 'killed_1.db')));
});

it('the meta database gives the command', () =>
  withTrace(fixture('ppx/3.1.0/unicode/unicode_1.db'), ({ run }) =>
    assert.equal(run.command, 'bin/unicode.exe'),
  ));

it('a file too large for any buffer opens', async () => {
  const file = new Project().write('huge.db', NATIVE);
  const pages = Buffer.alloc(4);
  pages.writeUInt32BE(2 ** 22);
  const fd = openSync(file, 'r+');
  writeSync(fd, pages, 0, 4, 28);
  closeSync(fd);
  truncateSync(file, 2 ** 22 * 4096);
  assert.equal(await treeOf(file), await treeOf(fixture('native/format-1.db')));
});

it('rows that are still in a write-ahead log are read, once committed', async () => {
  const p = new Project({ 't_1.db': PPX });
  const db = new Database(p.path('t_1.db'));
  db.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA cache_size = 1');
  db.exec("UPDATE value_atoms SET value_content = 'renamed' WHERE value_content = 'greet'");
  db.exec("BEGIN; UPDATE value_atoms SET value_content = 'torn' || zeroblob(5000)");
  assert.match(await treeOf(p.path('t_1.db')), /^renamed =>/);
  db.close();
});

it('a trace that is being written is read in whole states', async () => {
  const p = new Project({
    'a.ts': `
      import { log } from 'typetrace';
      log(0); console.log('started');
      setImmediate(() => { for (let i = 1; i < 1_500_000; i++) log(i); });`,
  });
  const child = p.start(['--out', 't.db', 'a.ts']);
  const exited = once(child, 'exit');
  await once(child.stdout, 'data');
  const counts = new Set();
  while (child.exitCode === null) {
    await withTrace(p.path('t.db'), (trace) => {
      const count = trace.childCount(0);
      if (count > 0) assert.equal(trace.children(0, count - 1, 1)[0].text, String(count - 1));
      counts.add(count);
    });
    await new Promise(setImmediate);
  }
  await exited;
  assert.ok(counts.size > 2);
});

it('random damage gives a tree or an input error', async () => {
  const p = new Project();
  const damage = (bytes) =>
    fc.tuple(
      fc.constant(bytes),
      fc.array(fc.tuple(fc.noBias(fc.nat(bytes.length - 1)), fc.nat(255)), {
        minLength: 8,
        maxLength: 40,
        size: 'max',
      }),
    );
  const property = fc.asyncProperty(
    fc.oneof(damage(NATIVE), damage(PPX)),
    async ([bytes, changes]) => {
      const copy = Buffer.from(bytes);
      for (const [at, value] of changes) copy[at] = value;
      await withTrace(p.write('t_1.db', copy), (trace) => [
        ...textTree(trace, { valuesFirst: true }),
      ]).catch((error) => assert.ok(error instanceof InputError, error));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300, endOnFailure: true });
});
