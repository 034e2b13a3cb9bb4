const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const { existsSync, readFileSync } = require('node:fs');
const { createServer } = require('node:net');
const path = require('node:path');
const { afterEach, describe, it } = require('mocha');
const vscode = require('vscode');
const {
  closeAll,
  eventually,
  execute,
  extension,
  folder,
  openText,
  replace,
  withSetting,
  write,
} = require('./workspace.cjs');

/** The names of the files that are open in an explorer. */
function openTraces() {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  const explorerTabs = tabs.filter(({ input }) => input instanceof vscode.TabInputCustom);
  return explorerTabs.map(({ input }) => path.basename(input.uri.fsPath));
}

function untilOnlyOpenTraceIs(name) {
  return eventually(() => openTraces().join() === name);
}

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Rejects with EADDRINUSE if it is not. */
async function assertPortIsFree(port) {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening');
  server.close();
}

/**
 * A server that only SIGKILL stops. Every run listens on the port that the first run got, and
 * records nothing unless that port is free.
 */
const STUBBORN_SERVER = `const fs = require('fs');
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
/** @trace */
function ready(port) {
  fs.writeFileSync('server.json', JSON.stringify({ port }));
}
const { port = 0 } = fs.existsSync('server.json') ? require('./server.json') : {};
const server = require('net').createServer().listen(port, '127.0.0.1', () => ready(server.address().port));
`;

describe('running', () => {
  afterEach(closeAll);

  it('runs a file with an awkward name, and opens the trace of its crash', async () => {
    const source = '/** @trace */\nfunction f(n: number) { throw new Error("no"); }\nf(1);\n';
    const document = await openText('it\'s "a" $HOME ${userHome}; x.ts', source);
    await execute('typetrace.runFile', document.uri);
    await eventually(() => openTraces().includes('it-s-a-HOME-userHome-x_1.db'));
  });

  it("expands nothing in a command's arguments, and opens the ppx_minidebug trace that it wrote", async () => {
    const fixture = path.join(__dirname, '../fixtures/ppx/3.1.0/unicode/unicode_1.db');
    write(
      'copy.cjs',
      `require('fs').writeFileSync(process.argv[2], require('fs').readFileSync(${JSON.stringify(fixture)}))`,
    );
    await execute('typetrace.runCommand', 'node copy.cjs "$HOME ${cwd}_7.db"');
    await eventually(() => openTraces().includes('$HOME ${cwd}_7.db'));
  });

  it('records the console unless the setting recordConsole is off', async () => {
    const source = "/** @trace */\nfunction f(n: number) { console.log('said', n); }\nf(1);\n";
    const { uri } = await openText('says.ts', source);
    const shown = (trace) =>
      execFileSync('node', [path.join(extension.extensionPath, 'dist/cli.js'), 'show', trace], {
        cwd: path.join(folder, '.typetrace'),
        encoding: 'utf8',
      });
    await execute('typetrace.runFile', uri);
    await withSetting('recordConsole', false, () => execute('typetrace.runAgain'));
    assert.match(shown('says_1.db'), /n = 1\n +console\.log: said 1/);
    assert.match(shown('says_2.db'), /n = 1\n$/);
  });

  it('runs again on save, and stops the run that is still going', async () => {
    const pidFile = path.join(folder, 'pid');
    const document = await openText('again.ts', '/** @trace */\nfunction f(n: number) {}\nf(1);\n');
    await execute('typetrace.runFile', document.uri);
    await withSetting('runOnSave', true, async () => {
      const keepRunning =
        "require('fs').writeFileSync('pid', String(process.pid)); setInterval(() => {}, 50);";
      await replace(document, 'f(1);', keepRunning);
      await document.save();
      const pid = await eventually(
        () => existsSync(pidFile) && Number(readFileSync(pidFile, 'utf8')),
      );
      assert.deepEqual(openTraces(), ['again_1.db']);
      await replace(document, keepRunning, 'f(2);');
      await document.save();
      await untilOnlyOpenTraceIs('again_2.db');
      await eventually(() => !isAlive(pid));
    });
  });

  it("shows a server's trace while it runs, and frees its port before running it again", async () => {
    write('package.json', JSON.stringify({ scripts: { dev: 'node server.cjs' } }));
    write('server.cjs', STUBBORN_SERVER);
    const runs = [execute('typetrace.runCommand', 'npm run dev')];
    try {
      await untilOnlyOpenTraceIs('npm_1.db');
      runs.push(execute('typetrace.runAgain'));
      // There is a second trace only if the first server's port was free in time.
      await untilOnlyOpenTraceIs('npm_2.db');
      await execute('typetrace.stop');
      const { port } = JSON.parse(readFileSync(path.join(folder, 'server.json'), 'utf8'));
      await assertPortIsFree(port);
    } finally {
      await execute('typetrace.stop');
      await Promise.all(runs);
    }
  });

  it('does not open a database that a command wrote if it is only named like a trace', async () => {
    write('backup.cjs', "require('fs').writeFileSync('backup_2024.db', 'no trace')");
    await execute('typetrace.runCommand', 'node backup.cjs');
    assert.ok(existsSync(path.join(folder, 'backup_2024.db')));
    assert.deepEqual(openTraces(), []);
  });
});
