// A temporary project, and the built CLI run inside it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import crossSpawn from 'cross-spawn';
import { remove } from '../../src/common/files/remove';
import { IS_WINDOWS } from './systems';
import { treeOf } from './tree';

export const ROOT = path.resolve(__dirname, '../..');
export const fixture = (name) => path.join(ROOT, 'test/fixtures', name);
export const CLI = path.join(ROOT, 'dist/cli.js');

const scratchFolders = [];
process.once('exit', () => scratchFolders.forEach(remove));

/** The native `realpath` also spells out Windows' short names, such as `RUNNER~1`. */
function scratchIn(parent) {
  const folder = realpathSync.native(mkdtempSync(path.join(parent, 'typetrace-test-')));
  scratchFolders.push(folder);
  return folder;
}

const scratch = scratchIn(tmpdir());

// For the working copies of text logs that tests open in their own process.
process.env.TYPETRACE_CACHE_DIR = path.join(scratch, 'cache');

/** The environment, without the variables that would change what Node or Typetrace does. */
const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([key]) => !/^(TYPETRACE_|NODE_|FORCE_COLOR|PATH$)/i.test(key),
    ),
  ),
  TYPETRACE_CACHE_DIR: process.env.TYPETRACE_CACHE_DIR,
};

export class Project {
  constructor(
    files = {},
    public executable = process.execPath,
    parent = undefined,
  ) {
    this.dir = mkdtempSync(path.join(parent ? scratchIn(parent) : scratch, 'project-'));
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name) {
    return path.join(this.dir, name);
  }

  /** Content that is neither text nor bytes is written as JSON. Returns the file's path. */
  write(name, content) {
    const isData = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(path.dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), isData ? content : JSON.stringify(content));
    return this.path(name);
  }

  /** The options for a process that runs in this project, with the project's Node first on PATH. */
  options({ env, ...rest } = {}) {
    const PATH = path.dirname(this.executable) + path.delimiter + process.env.PATH;
    return { cwd: this.dir, env: { ...ENV, PATH, ...env }, ...rest };
  }

  /** `command` may be one of npm's `.cmd` shims on Windows. */
  exec(command, args, options) {
    const limits = { encoding: 'utf8', maxBuffer: 1 << 28, timeout: 400_000 };
    return crossSpawn.sync(command, args, { ...limits, ...this.options(options) });
  }

  node(args, options) {
    return this.exec(this.executable, args, options);
  }

  typetrace(args, options) {
    return this.node([CLI, ...args], options);
  }

  /** `typetrace ARGS | head -1`, with no shell. */
  async firstLineOf(args) {
    const child = spawn(this.executable, [CLI, ...args], this.options());
    const closed = once(child, 'close');
    let stdout = '';
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    // Leaving the loop closes the pipe.
    for await (const chunk of child.stdout) {
      stdout += chunk;
      if (stdout.includes('\n')) break;
    }
    const [status] = await closed;
    return { line: stdout.split('\n')[0], stderr, status };
  }

  /** Runs `typetrace run`, and throws unless its exit code is 0. */
  run(args, options) {
    const result = this.typetrace(['run', ...args], options);
    if (result.status !== 0)
      throw new Error(`Exit ${result.status}:\n${result.stdout}${result.stderr}`);
    return result;
  }

  /** `typetrace run` in the background, as the leader of a process group where there are any. */
  start(args) {
    return spawn(this.executable, [CLI, 'run', ...args], this.options({ detached: !IS_WINDOWS }));
  }

  traces() {
    if (!existsSync(this.path('.typetrace'))) return [];
    return readdirSync(this.path('.typetrace'))
      .filter((name) => name.endsWith('.db'))
      .sort();
  }

  tree(name = this.traces().at(-1)) {
    return treeOf(this.path(`.typetrace/${name}`));
  }
}
