// Traces the example, prints its tree, and opens it in VS Code with the extension loaded.
import { randomBytes } from 'node:crypto';
import path from 'node:path';
import spawn from 'cross-spawn';
import { startCodeServer, workbenchUrl } from './lib/code-server.mjs';
import { findOnPath, root, run } from './lib/commands.mjs';
import { packageExtension } from './lib/vsix.mjs';

const examples = path.join(root, 'examples');
const trace = path.join(examples, '.typetrace', 'example.db');
const typetrace = (...args) =>
  run(process.execPath, [path.join(root, 'dist/cli.js'), ...args], { cwd: examples });

typetrace('run', '--name', 'checkout', '--out', trace, 'checkout.ts');
typetrace('show', '--values-first', trace);

const isCi = !['', '0', 'false'].includes(process.env.CI ?? '');
if (isCi || !process.stdout.isTTY) process.exit(0);

const code = findOnPath('code');
if (code) {
  const args = [`--extensionDevelopmentPath=${root}`, examples, trace];
  process.exit(spawn.sync(code, args, { stdio: 'inherit' }).status ?? 1);
}

console.log('\nThere is no `code` on PATH, so VS Code will be served to your browser.');
const password = randomBytes(12).toString('base64url');
const server = await startCodeServer({ vsix: packageExtension(), password });
const url = workbenchUrl(server, examples, (remote) => [['openFile', remote(trace)]]);
console.log(`\nOpen ${url}\nPassword: ${password}\nCtrl-C stops the server.`);
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => server.stop());
await server.exited;
