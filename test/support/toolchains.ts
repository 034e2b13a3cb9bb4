// Projects that use real third-party tools, and the comparison of a traced run with an untraced one.
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync } from 'node:fs';
import { packagesOf } from '../../scripts/lib/package-sets.mjs';
import { remove } from '../../src/common/files/remove';
import { Project } from './project';

/** A project whose node_modules is the named set of packages, which does not include Typetrace. */
export function projectWith(set, files, executable) {
  const project = new Project({ 'package.json': {}, ...files }, executable);
  symlinkSync(packagesOf(set), project.path('node_modules'), 'junction');
  return project;
}

/** The tree of each of the project's traces, sorted as text. */
export async function treesOf(project) {
  return (await Promise.all(project.traces().map((name) => project.tree(name)))).sort();
}

/**
 * Runs `node ...args` untraced and then traced. Both runs must have the same exit code, and Typetrace
 * must write a trace and report no problem. `read` is called after each run, to collect its output.
 */
export function runBothWays(project, args, { env, read = () => undefined } = {}) {
  const options = { env: { NO_COLOR: '1', CI: 'true', ...env } };
  const plain = { ...project.node(args, options), read: read() };
  const traced = { ...project.typetrace(['run', '--', 'node', ...args], options), read: read() };
  const output = traced.stdout + traced.stderr;
  assert.equal(traced.status, plain.status, output);
  const messages = traced.stderr
    .match(/typetrace: .*/g)
    .filter((line) => !/never called/.test(line));
  assert.match(messages.join('\n'), /^typetrace: wrote .*$/, output);
  return { plain, traced };
}

/** Reads the JSON coverage report and deletes it, so that the next run has to write its own. */
export function takeCoverageReport(project) {
  const path = project.path('coverage/coverage-final.json');
  const report = JSON.parse(readFileSync(path, 'utf8'));
  remove(path);
  assert.ok(
    Object.keys(report).some((file) => file.endsWith('price.ts')),
    'price.ts is not covered',
  );
  return report;
}

/** The places in the project's own files that a run's output names, such as `price.ts:5:9`. */
export function placesIn({ stdout, stderr }) {
  const lines = (stdout + stderr)
    .split('\n')
    .filter((line) => !/node_modules|node:|^typetrace:/.test(line));
  return lines.flatMap((line) => line.match(/[\w.-]+\.[cm]?[jt]sx?:\d+(:\d+)?/g) ?? []);
}
