// Installs the locked dependencies unless they are there already.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { npm, root } from './lib/commands.mjs';

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

function isInstalled([folder, locked]) {
  if (folder === '' || locked.optional) return true;
  const manifest = path.join(root, folder, 'package.json');
  return existsSync(manifest) && readJson(manifest).version === locked.version;
}

const { packages } = readJson(path.join(root, 'package-lock.json'));
if (!Object.entries(packages).every(isInstalled)) {
  npm(['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}
