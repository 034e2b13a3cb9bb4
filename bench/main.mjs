// `npm run bench` runs every part but `explorer`; `npm run bench -- peers reading` only those
// named.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { root } from '../scripts/lib/commands.mjs';

const PARTS = {
  peers: 'peers.ts',
  recorder: 'recorder.ts',
  values: 'large-values.ts',
  reading: 'reading.ts',
  transform: 'transform.ts',
  extension: 'extension.mjs',
  explorer: 'explorer.mjs',
};

const named = process.argv.slice(2);
const unknown = named.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`No part "${unknown}". The parts: ${Object.keys(PARTS).join(', ')}.`);
for (const name of named.length > 0 ? named : Object.keys(PARTS).slice(0, -1)) {
  console.log(`\n== ${name}`);
  const args = ['--import', 'tsx', path.join('bench', PARTS[name])];
  if (spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
