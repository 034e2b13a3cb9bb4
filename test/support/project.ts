// A temporary project, and the built CLI run inside it.
import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { treeOf } from './tree';

export const ROOT = path.resolve(__dirname, '../..');
export const fixture = (name) => path.join(ROOT, 'test/fixtures', name);
export const CLI = path.join(ROOT, 'dist/cli.js');

const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'typetrace-test-')));
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));

// For the working copies of text logs that tests open in their own process.
process.env.TYPETRACE_CACHE_DIR = path.join(scratch, 'cache');

const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([key]) => !/^(TYPETRACE_|NODE_|FORCE_COLOR)/.test(key)),
  ),
  TYPETRACE_CACHE_DIR: process.env.TYPETRACE_CACHE_DIR,
};

export class Project {
  dir = mkdtempSync(path.join(scratch, 'project-'));

  constructor(
    files = {},
    public executable = process.execPath,
  ) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name) {
    return path.join(this.dir, name);
  }

  write(name, content) {
    const isData = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(path.dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), isData ? content : JSON.stringify(content));
    return this.path(name);
  }

  options({ env, ...rest } = {}) {
    const PATH = path.dirname(this.executable) + path.delimiter + process.env.PATH;
    return { cwd: this.dir, env: { ...ENV, PATH, ...env }, ...rest };
  }

  exec(command, args, options) {
    const limits = { encoding: 'utf8', maxBuffer: 1 << 28, timeout: 400_000 };
    return spawnSync(command, args, { ...limits, ...this.options(options) });
  }

  node(args, options) {
    return this.exec(this.executable, args, options);
  }

  typetrace(args, options) {
    return this.node([CLI, ...args], options);
  }

  /** `typetrace run`, which must succeed. */
  run(args, options) {
    const result = this.typetrace(['run', ...args], options);
    if (result.status !== 0)
      throw new Error(`Exit ${result.status}:\n${result.stdout}${result.stderr}`);
    return result;
  }

  /** `typetrace run` in the background, as the leader of a process group. */
  start(args) {
    return spawn(this.executable, [CLI, 'run', ...args], this.options({ detached: true }));
  }

  traces() {
    const has = readdirSync(this.dir).includes('.typetrace');
    return (has ? readdirSync(this.path('.typetrace')) : [])
      .filter((name) => name.endsWith('.db'))
      .sort();
  }

  tree(name = this.traces().at(-1)) {
    return treeOf(this.path(`.typetrace/${name}`));
  }
}
