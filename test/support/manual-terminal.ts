// A folder and a shell in which one example of the manual runs, as it would for a reader.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import { packagesOf } from '../../scripts/lib/package-sets.mjs';
import { CLI, Project } from './project';

/** What the manual prints in place of the temporary folder, and of a port that is free. */
const SHOWN_FOLDER = '/home/ada/shop';
const SHOWN_PORT = 3000;

const COMMAND_TIMEOUT_MS = 200_000;

/** Puts `typetrace` on PATH, as a global install does. */
const installation = new Project();
symlinkSync(CLI, installation.path('typetrace'));

async function freePort() {
  const server = createServer().listen(0, 'localhost');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Each package is linked by itself, so that an example can add more without changing the set. */
function linkPackages(project, set) {
  const packages = packagesOf(set);
  mkdirSync(project.path('node_modules'));
  for (const name of readdirSync(packages).filter((name) => !/^\.(?!bin$)/.test(name))) {
    symlinkSync(path.join(packages, name), project.path(`node_modules/${name}`));
  }
}

export class Terminal {
  project = new Project();
  servers = [];
  lastExitCode = 0;

  static async open(packageSet) {
    const terminal = new Terminal();
    terminal.port = await freePort();
    if (packageSet) linkPackages(terminal.project, packageSet);
    return terminal;
  }

  /** Runs a command to its end, and returns its stdout and stderr as one text. */
  async run(command) {
    // The first part gives `$?` the value that it would have in a single shell.
    const shell = this.spawnShell(`(exit ${this.lastExitCode}); ${command}`);
    [this.lastExitCode] = await shell.closed;
    return shell.output();
  }

  /** Starts a command that runs until `close`, and returns the first line that it prints. */
  async startServer(command) {
    const shell = this.spawnShell(`exec ${command}`);
    this.servers.push(shell);
    await Promise.race([once(shell.child.stdout, 'data'), shell.closed]);
    return shell.output();
  }

  async close() {
    for (const { child } of this.servers) child.kill();
    await Promise.all(this.servers.map(({ closed }) => closed));
  }

  spawnShell(script) {
    const { project, port } = this;
    const options = project.options({ stdio: ['ignore', 'pipe', 'inherit'] });
    // Little is inherited: `CI`, a proxy or the variables of `npm test` would change what tools print.
    const { HOME, TMPDIR, TYPETRACE_CACHE_DIR, PATH } = options.env;
    const env = {
      HOME,
      TMPDIR,
      TYPETRACE_CACHE_DIR,
      PATH: installation.dir + path.delimiter + PATH,
      PORT: String(port),
      NO_COLOR: '1',
      npm_config_update_notifier: 'false',
    };
    const withPort = script.replaceAll(`localhost:${SHOWN_PORT}`, `localhost:${port}`);
    const child = spawn('sh', ['-c', `exec 2>&1; ${withPort}`], {
      ...options,
      env,
      timeout: COMMAND_TIMEOUT_MS,
    });
    let text = '';
    child.stdout.setEncoding('utf8').on('data', (chunk) => (text += chunk));
    const output = () =>
      text
        .replaceAll(project.dir, SHOWN_FOLDER)
        .replaceAll(`localhost:${port}`, `localhost:${SHOWN_PORT}`);
    return { child, closed: once(child, 'close'), output };
  }
}
