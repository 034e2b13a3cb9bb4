import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { installTool } from '../../scripts/lib/tools.mjs';
import { ROOT } from './project';

const PACKAGES = [
  'vitest@4.1.12',
  'vite@7.3.8',
  'zod@4.6.7',
  // What zod's tests import.
  'recheck@4.5.0',
  '@web-std/file@3.0.3',
  '@seriousme/openapi-schema-validator@2.11.0',
];

/** Real packages to try the product on; kept out of the project's own dependencies. */
export const THIRD_PARTY = path.join(installTool('third-party-1', PACKAGES), 'node_modules');
export const VITEST = path.join(THIRD_PARTY, 'vitest/vitest.mjs');

/** Makes those packages, and ours, look installed in `project`. */
export function linkThirdParty(project, packages = THIRD_PARTY) {
  mkdirSync(project.path('node_modules'));
  const link = (target, name) =>
    symlinkSync(target, project.path(`node_modules/${name}`), 'junction');
  const names = readdirSync(packages).filter((name) => !name.startsWith('.'));
  for (const name of names) link(path.join(packages, name), name);
  link(ROOT, 'typetrace');
  return project;
}
