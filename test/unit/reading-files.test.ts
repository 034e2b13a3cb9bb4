// Opening files that are cut short, damaged, huge, of another kind, or still being written.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { closeSync, cpSync, openSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { symlinkSync, truncateSync, writeSync } from 'node:fs';
import { it } from 'node:test';
import fc from 'fast-check';
import { Database } from 'node-sqlite3-wasm';
import { ROOTS } from '../../src/common/model/ids';
import { InputError } from '../../src/common/model/input-error';
import { textTree } from '../../src/reading/export/text-tree';
import { Database as ReadOnlyDatabase } from '../../src/reading/storage/sqlite/database';
import { fixture, Project } from '../support/project';
import { treeOf, withTrace } from '../support/tree';

const NATIVE = readFileSync(fixture('native/format-1.db'));
const PPX = readFileSync(fixture('ppx/3.1.0/unicode/unicode_1.db'));

/** The bytes of a database after `sql` has run on it. */
function afterSql(bytes, sql) {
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
    afterSql('', 'CREATE TABLE users (id)'),
    /holds no Typetrace or ppx_minidebug/,
  ],
  ['a meta database', readFileSync(fixture('ppx/3.1.0/unicode/unicode_meta.db')), /list of runs/],
  ['a newer format', afterSql(NATIVE, 'PRAGMA user_version = 99'), /version 99, which is newer/],
  [
    'a newer schema',
    afterSql(PPX, 'UPDATE schema_version SET version = 4'),
    /version 4, which is newer/,
  ],
]) {
  it(`${name} is refused with its cause`, () =>
    assert.rejects(treeOf(new Project().write('t_1.db', content)), {
      name: 'InputError',
      message: cause,
    }));
}

const KILLED = 'ppx/3.1.0/killed_sigkill/killed_1.db';

it('a killed run is read through a link, with no meta database, and no file changes', async () => {
  const project = new Project();
  cpSync(fixture(KILLED), project.path('killed_1.db'));
  cpSync(fixture(`${KILLED}-journal`), project.path('killed_1.db-journal'));
  symlinkSync('killed_1.db', project.path('killed.db'));
  const snapshot = () =>
    readdirSync(project.dir).map((name) => ({
      name,
      modifiedMs: statSync(project.path(name)).mtimeMs,
      bytes: readFileSync(project.path(name)),
    }));
  const before = snapshot();
  await withTrace(project.path('killed.db'), (trace) => {
    assert.equal([...textTree(trace)].at(-1), '  batch => 5');
    assert.ok(trace.run.isUnfinished, "the rollback journal beside the link's target is found");
    assert.equal(trace.run.command, undefined);
    assert.deepEqual(snapshot(), before);
  });
  assert.equal(await treeOf(project.path('killed.db')), await treeOf(fixture(KILLED)));
});

it('a database and its rollback journal can come from a source other than the disk', async () => {
  const contents = {
    'memory.db': readFileSync(fixture(KILLED)),
    'memory.db-journal': readFileSync(fixture(`${KILLED}-journal`)),
  };
  const status = (path) => ({ inode: 1, sizeBytes: contents[path].length, modifiedMs: 0 });
  const open = (path) =>
    contents[path] && {
      path,
      readInto: (buffer, position) => contents[path].subarray(position).copy(buffer),
      status: () => status(path),
      close() {},
    };
  const files = { open, openIfPresent: open, exists: (path) => path in contents, status };
  const db = await ReadOnlyDatabase.open('memory.db', files);
  db.read((file) => {
    assert.ok(file.hasUnfinishedWrite);
    assert.equal(db.firstNumber('SELECT count(*) FROM entries'), 13);
  });
  db.close();
});

it('the meta database gives the command', () =>
  withTrace(fixture('ppx/3.1.0/unicode/unicode_1.db'), ({ run }) =>
    assert.equal(run.command, 'bin/unicode.exe'),
  ));

it('a file too large for any buffer opens', async () => {
  const file = new Project().write('huge.db', NATIVE);
  // SQLite's header gives the number of pages at offset 28. This many make a sparse file of 16 GB.
  const pageCount = 2 ** 22;
  const field = Buffer.alloc(4);
  field.writeUInt32BE(pageCount);
  const fd = openSync(file, 'r+');
  writeSync(fd, field, 0, field.length, 28);
  closeSync(fd);
  truncateSync(file, pageCount * 4096);
  assert.equal(await treeOf(file), await treeOf(fixture('native/format-1.db')));
});

it('rows that are still in a write-ahead log are read, once committed', async () => {
  const project = new Project({ 't_1.db': PPX });
  const db = new Database(project.path('t_1.db'));
  db.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA cache_size = 1');
  db.exec("UPDATE value_atoms SET value_content = 'renamed' WHERE value_content = 'greet'");
  // The tiny cache makes SQLite spill this open transaction into the log.
  db.exec("BEGIN; UPDATE value_atoms SET value_content = 'torn' || zeroblob(5000)");
  assert.match(await treeOf(project.path('t_1.db')), /^renamed =>/);
  db.close();
});

it('a trace that is being written is read in consistent states', async () => {
  const project = new Project({
    'a.ts': `
      import { log } from 'typetrace';
      log(0); console.log('started');
      setImmediate(() => { for (let i = 1; i < 1_500_000; i++) log(i); });`,
  });
  const child = project.start(['--out', 't.db', 'a.ts']);
  const exited = once(child, 'exit');
  await once(child.stdout, 'data');
  const counts = new Set();
  while (child.exitCode === null) {
    await withTrace(project.path('t.db'), (trace) => {
      const count = trace.childCount(ROOTS);
      if (count > 0) assert.equal(trace.children(ROOTS, count - 1, 1)[0].text, String(count - 1));
      counts.add(count);
    });
    await new Promise(setImmediate);
  }
  await exited;
  assert.ok(counts.size > 2);
});

/** Generates copies of `bytes` in which some bytes are overwritten. */
function damagedCopies(bytes) {
  const change = fc.tuple(fc.noBias(fc.nat(bytes.length - 1)), fc.nat(255));
  return fc.array(change, { minLength: 8, maxLength: 40, size: 'max' }).map((changes) => {
    const copy = Buffer.from(bytes);
    for (const [offset, byte] of changes) copy[offset] = byte;
    return copy;
  });
}

it('random damage gives a tree or an input error, and never an internal error', async () => {
  const project = new Project();
  const readAll = (trace) => [...textTree(trace, { valuesFirst: true })];
  const property = fc.asyncProperty(
    fc.oneof(damagedCopies(NATIVE), damagedCopies(PPX)),
    async (bytes) => {
      try {
        await withTrace(project.write('t_1.db', bytes), readAll);
      } catch (error) {
        assert.ok(error instanceof InputError, error);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300, endOnFailure: true });
});
