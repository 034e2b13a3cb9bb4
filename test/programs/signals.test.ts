import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { it } from 'node:test';
import { CLI, Project } from '../support/project';
import { onLinux, onPosix } from '../support/systems';

/** Counts the signals that it gets. SIGUSR2 makes it print the counts, after all earlier signals. */
const COUNTS = `
  const counts = {};
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT']) {
    process.on(signal, () => console.log('got ' + signal + ' ' + (counts[signal] = (counts[signal] ?? 0) + 1)));
  }
  process.on('SIGUSR2', () => setImmediate(() => (console.log('counts', JSON.stringify(counts)), process.exit())));
  setInterval(() => {}, 1000);
  console.log('launcher ' + process.ppid + ' ready');`;

/** Returns a function that waits until the output matches a pattern. */
function watch(child) {
  let text = '';
  child.stdout.on('data', (chunk) => (text += chunk));
  return async (pattern) => {
    while (!pattern.test(text)) await once(child.stdout, 'data');
    return pattern.exec(text);
  };
}

async function countsOf(launcher, output) {
  process.kill(launcher, 'SIGUSR2');
  return JSON.parse((await output(/counts (\{.*\})/))[1]);
}

onLinux(() => {
  it("in a terminal, Ctrl-C and a SIGINT to the launcher's PID each arrive once", async () => {
    const p = new Project({ 'a.js': COUNTS });
    const line = 'exec node "$CLI" run a.js';
    const terminal = spawn('script', ['-qec', line, '/dev/null'], p.options({ env: { CLI } }));
    const output = watch(terminal);
    const launcher = Number((await output(/launcher (\d+) ready/))[1]);
    for (let n = 1; n <= 6; n++) {
      if (n % 3 === 0) process.kill(launcher, 'SIGINT');
      else terminal.stdin.write('\x03');
      await output(new RegExp(`got SIGINT ${n}`));
      // The system merges a signal with one of its kind that is still waiting, so let that pass.
      process.kill(launcher, 'SIGTERM');
      await output(new RegExp(`got SIGTERM ${n}`));
    }
    assert.deepEqual(await countsOf(launcher, output), { SIGINT: 6, SIGTERM: 6 });
  });

  it('a signal to the group reaches a program that has left it', async () => {
    const child = new Project({ 'a.js': COUNTS }).start(['--', 'setsid', 'node', 'a.js']);
    const output = watch(child);
    await output(/ready/);
    process.kill(-child.pid, 'SIGTERM');
    await output(/got SIGTERM/);
    assert.deepEqual(await countsOf(child.pid, output), { SIGTERM: 1 });
  });
});

onPosix(() => {
  it('a signal arrives once, whether it is sent to the launcher or to its group', async () => {
    const child = new Project({ 'a.js': COUNTS }).start(['a.js']);
    const output = watch(child);
    await output(/ready/);
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT']) {
      process.kill(child.pid, signal);
      await output(new RegExp(`got ${signal} 1`));
      process.kill(-child.pid, signal);
      await output(new RegExp(`got ${signal} 2`));
    }
    const twice = { SIGINT: 2, SIGTERM: 2, SIGHUP: 2, SIGQUIT: 2 };
    assert.deepEqual(await countsOf(child.pid, output), twice);
  });
});

it('killing the launcher ends a busy program, and leaves its trace', async () => {
  const p = new Project({
    'a.ts': `
      import { log } from 'typetrace';
      log('spinning'), log.flush(), require('node:fs').writeSync(1, 'ready');
      for (const end = Date.now() + 120_000; Date.now() < end; );
      require('node:fs').writeFileSync('outlived', '');`,
  });
  const child = p.start(['a.ts']);
  await once(child.stdout, 'data');
  child.kill('SIGKILL');
  // The program shares the launcher's output, so that closes only when both have ended.
  await once(child, 'close');
  assert.ok(!existsSync(p.path('outlived')));
  assert.equal(await p.tree(), 'spinning');
});
