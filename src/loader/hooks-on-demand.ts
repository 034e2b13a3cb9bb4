// Before `registerHooks`, the hooks for `import` need a thread, which is slow to start. A program
// that is all CommonJS does without.
import { realpathSync } from 'node:fs';
import Module from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import type { RunPlan } from '../runs/run-plan';
import { warmUpDuring } from '../runtime/writer-thread';
import { isSourcePath } from '../transform/source-kind';
import type { Project } from './project';

/** A program that registers hooks of its own must find ours there already. */
const MAY_IMPORT = /\bimport\b|\bregister\b/;
const IMPORTING_FLAGS = /--(import|loader|experimental|eval|print|input|test|entry)|(^| )-[ep]/;
const { register } = Module;

/** Returns a function to call with each piece of code before it runs. */
export function hooksOnDemand(plan: RunPlan, project: Project): (code: string) => void {
  let isRegistered = false;
  const before = (code: string): void => {
    if (isRegistered || !MAY_IMPORT.test(code)) return;
    isRegistered = true;
    // By now the program may have changed its environment, so the plan is handed over.
    const url = pathToFileURL(join(__dirname, 'async-hooks.mjs')).href;
    warmUpDuring(() => register(url, url, { data: plan }));
  };
  if (!startsAsCommonJs(project)) before('import');
  return before;
}

function startsAsCommonJs(project: Project): boolean {
  const [, script = ''] = process.argv;
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  try {
    const path = realpathSync(script);
    const isPlain = isMainThread && isSourcePath(path) && !IMPORTING_FLAGS.test(flags);
    return isPlain && project.declaredFormat(path) !== 'module';
  } catch {
    return false;
  }
}
