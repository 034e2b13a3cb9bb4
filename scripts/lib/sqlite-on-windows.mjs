// node-sqlite3-wasm has no way to configure its file layer, so the build changes two things in it.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from './commands.mjs';

const SOURCE = /node-sqlite3-wasm\.js$/;
/** Node opens longer paths than Windows' old limit, so the limit of the other systems will do. */
const PATH_LIMIT = { old: 'process.platform=="win32"?260:4096', new: '4096' };

/** An esbuild plugin. With it SQLite opens long paths, and waits for a file that is held. */
export const sqliteOnWindows = {
  name: 'sqlite-on-windows',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:fs$/ }, ({ importer }) =>
      SOURCE.test(importer)
        ? { path: path.join(root, 'src/common/files/sqlite-fs.ts') }
        : undefined,
    );
    onLoad({ filter: SOURCE }, ({ path: file }) => {
      const source = readFileSync(file, 'utf8');
      if (!source.includes(PATH_LIMIT.old)) throw new Error(`${file} has a new limit on paths.`);
      return { contents: source.replace(PATH_LIMIT.old, PATH_LIMIT.new) };
    });
  },
};
