// Projects that use real third-party tools, and the comparison of a traced run with an untraced one.
import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { packagesOf } from '../../scripts/lib/package-sets.mjs';
import { Project } from './project';

/** A project whose `node_modules` is that set. Typetrace is not in it. */
export function projectWith(set, files, executable) {
  const project = new Project({ 'package.json': {}, ...files }, executable);
  symlinkSync(packagesOf(set), project.path('node_modules'), 'junction');
  return project;
}

/** The trees of all the project's traces, in the order of their texts. */
export async function treesOf(project) {
  return (await Promise.all(project.traces().map((name) => project.tree(name)))).sort();
}

/** Runs `node ...args` untraced and then traced. Both must end alike, and we must have no complaint. */
export function runBothWays(project, args, { env, read = () => undefined } = {}) {
  const options = { env: { NO_COLOR: '1', CI: 'true', ...env } };
  const plain = { ...project.node(args, options), read: read() };
  const traced = { ...project.typetrace(['run', '--', 'node', ...args], options), read: read() };
  const shown = traced.stdout + traced.stderr;
  assert.equal(traced.status, plain.status, shown);
  const said = traced.stderr.match(/typetrace: .*/g).filter((line) => !/never called/.test(line));
  assert.match(said.join('\n'), /^typetrace: wrote .*$/, shown);
  return { plain, traced };
}

/** The places in the project's own files that `text` names, such as `price.ts:5:9`. */
export function placesIn({ stdout, stderr }) {
  const lines = (stdout + stderr)
    .split('\n')
    .filter((line) => !/node_modules|node:|^typetrace:/.test(line));
  return lines.flatMap((line) => line.match(/[\w.-]+\.[cm]?[jt]sx?:\d+(:\d+)?/g) ?? []);
}
