import assert from 'node:assert/strict';
import { npm } from '../../scripts/lib/commands.mjs';
import { Project } from './project';

const SOURCE = `
  import { createTracer, log, type Tracer } from 'typetrace';
  /** @trace */
  export function f(n: number): number { return log.entry('step', () => n); }
  export const tracer: Tracer = createTracer({ maxFileSize: '1MB', level: 2 });
  f(1);`;

/** Installs the package from `spec` into a new project, and uses it there. */
export function checkInstalled(spec) {
  const p = new Project({ 'package.json': { private: true, type: 'module' }, 'a.ts': SOURCE });
  npm(['install', '--no-audit', '--no-fund', spec], { cwd: p.dir, stdio: 'pipe' });
  const typetrace = (...args) => p.exec(p.path('node_modules/.bin/typetrace'), args);
  assert.match(typetrace('run', 'a.ts').stderr, /wrote \.typetrace\/a_1\.db/);
  assert.match(
    typetrace('show', '--values-first', '.typetrace/a_1.db').stdout,
    /^\[debug\] f => 1 @ a\.ts/,
  );
  return p;
}
