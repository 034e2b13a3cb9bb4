// Under Yarn's Plug'n'Play there is no node_modules. Node finds packages only through Yarn's hooks,
// which `yarn node` puts in NODE_OPTIONS.
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { foldersUpFrom, isFile } from '../files/folders';

const YARN_PRELOAD = /--require ("[^"]*\.pnp\.c?js"|\S*\.pnp\.c?js)(?= |$)/;

/** Adds the flags that `yarn node` would add for `script`, unless they are there already. */
export function withYarnHooks(nodeOptions: string, script: string): string {
  if (YARN_PRELOAD.test(nodeOptions)) return nodeOptions;
  const folder = [...foldersUpFrom(dirname(script))].find((ancestor) =>
    isFile(join(ancestor, '.pnp.cjs')),
  );
  if (folder === undefined) return nodeOptions;
  const loader = join(folder, '.pnp.loader.mjs');
  const flags = [`--require ${JSON.stringify(join(folder, '.pnp.cjs'))}`];
  if (isFile(loader)) flags.push(`--experimental-loader ${pathToFileURL(loader).href}`);
  return `${flags.join(' ')} ${nodeOptions}`;
}

/**
 * Yarn's hook for `require` never calls the hook that it replaces, so it must be loaded before
 * ours.
 */
export function withYarnFirst(nodeOptions: string): string {
  const preload = YARN_PRELOAD.exec(nodeOptions)?.[0];
  return preload ? `${preload} ${nodeOptions.replace(preload, '').trim()}` : nodeOptions;
}
