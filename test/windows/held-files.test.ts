// Another program has one of our files open, as a virus scanner, a sync client or a viewer does.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { closeSync, constants, openSync, readdirSync, readFileSync } from 'node:fs';
import { it } from 'node:test';
import { Worker } from 'node:worker_threads';
import { remove, rename } from '../../src/common/files/remove';
import { Project } from '../support/project';
import { treeOf, withTrace } from '../support/tree';

/** libuv's UV_FS_O_EXLOCK: nobody else may open, rename or delete the file. */
const EXCLUSIVE = 0x10000000 | constants.O_CREAT | constants.O_RDWR;
const HOLD_MS = 300;

const logs = (text) => `require('typetrace').log('${text}');`;
const FILES = { 'old.js': logs('old'), 'new.js': logs('new') };

/** Holds `path` from another thread, which lets go by itself while this one is blocked. */
async function holdBriefly(path) {
  const code = `
    const fs = require('node:fs'), { parentPort, workerData } = require('node:worker_threads');
    const fd = fs.openSync(workerData, ${EXCLUSIVE});
    parentPort.postMessage('held');
    parentPort.once('message', () => setTimeout(() => fs.closeSync(fd), ${HOLD_MS}));`;
  const worker = new Worker(code, { eval: true, workerData: path });
  await once(worker, 'message');
  assert.throws(() => readFileSync(path), { code: 'EBUSY' });
  worker.postMessage('go');
}

it('the recording goes on after a hold on its rollback journal', async () => {
  const p = new Project({
    'a.cts': `
      import { closeSync, openSync } from 'node:fs';
      import { log } from 'typetrace';
      log('before'), log.flush();
      const fd = openSync('x.db-journal', ${EXCLUSIVE});
      log('during');
      setTimeout(() => (closeSync(fd), log('after')), ${HOLD_MS});`,
  });
  assert.equal(p.run(['--out', 'x.db', 'a.cts']).stderr, 'typetrace: wrote x.db\n');
  assert.equal(await treeOf(p.path('x.db')), 'before\nduring\nafter');
  assert.deepEqual(readdirSync(p.dir), ['a.cts', 'x.db']);
});

it('a reader waits for a held trace, and for a held rollback journal', async () => {
  const p = new Project(FILES);
  p.run(['--out', 'x.db', 'old.js']);
  assert.equal(await treeOf(p.path('x.db')), 'old');
  for (const name of ['x.db', 'x.db-journal']) {
    await holdBriefly(p.path(name));
    assert.equal(await treeOf(p.path('x.db')), 'old');
  }
});

it('deleting and renaming wait for a held file', async () => {
  const p = new Project({ 'folder/a': 'a', b: 'b', c: 'c', d: 'd' });
  await holdBriefly(p.path('folder/a'));
  remove(p.path('folder'));
  await holdBriefly(p.path('b'));
  rename(p.path('b'), p.path('c'));
  await holdBriefly(p.path('d'));
  rename(p.path('c'), p.path('d'));
  assert.deepEqual([readdirSync(p.dir), readFileSync(p.path('d'), 'utf8')], [['d'], 'b']);
});

it('--out and export replace a file that is being read', async () => {
  const p = new Project({ ...FILES, 'x.txt': 'earlier' });
  p.run(['--out', 'x.db', 'old.js']);
  await withTrace(p.path('x.db'), () => {
    assert.equal(p.run(['--out', 'x.db', 'new.js']).stderr, 'typetrace: wrote x.db\n');
  });
  assert.equal(await treeOf(p.path('x.db')), 'new');
  const fd = openSync(p.path('x.txt'), 'r');
  const { status, stderr } = p.typetrace(['export', 'x.db', '--format', 'text', '--out', 'x.txt']);
  closeSync(fd);
  assert.equal(status, 0, stderr);
  assert.match(readFileSync(p.path('x.txt'), 'utf8'), /new/);
  assert.deepEqual(readdirSync(p.dir), ['new.js', 'old.js', 'x.db', 'x.txt']);
});

it('--out keeps a trace that stays held, and says why', async () => {
  const p = new Project(FILES);
  p.run(['--out', 'x.db', 'old.js']);
  const fd = openSync(p.path('x.db'), EXCLUSIVE);
  const { status, stderr } = p.typetrace(['run', '--out', 'x.db', 'new.js']);
  closeSync(fd);
  assert.match(stderr, /x\.db: another program has it open/);
  assert.deepEqual([status, await treeOf(p.path('x.db'))], [2, 'old']);
});

it('a reader that follows a busy recording never ends it', async () => {
  const p = new Project({
    'a.cts': `
      import { log } from 'typetrace';
      for (let i = 0; i < 200; i++) log(i), log.flush();`,
  });
  const { stderr } = p.run(['--print', '--out', 'x.db', 'a.cts']);
  const numbers = Array.from({ length: 200 }, (_, i) => i).join('\n');
  assert.equal(stderr, `${numbers}\ntypetrace: wrote x.db\n`);
});
