// Builds everything that ships into dist/. Nothing there needs node_modules.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { require as requireTypeScript } from 'tsx/cjs/api';
import { root } from './scripts/lib/commands.mjs';
import { writeConfigSchema, writeNotices, writeTypes } from './scripts/lib/generated-files.mjs';
import { sqliteOnWindows } from './scripts/lib/sqlite-on-windows.mjs';

const inRoot = (...parts) => path.join(root, ...parts);
const dist = (name = '') => inRoot('dist', name);

const manifest = requireTypeScript('./src/common/bundles/manifest.ts', import.meta.url);
const { COPIED_FILES, ES_BUNDLES, ES_FACADES, NODE_BUNDLES, SHARED_BUNDLES } = manifest;
const { TYPESCRIPT_FILE, WEBVIEW } = manifest;

/** From the manifest's `{ name: 'path/in/src.ts' }` to esbuild's entry points. */
const entryPoints = (bundles) =>
  Object.entries(bundles).map(([name, entry]) => ({
    in: `src/${entry}`,
    out: path.parse(name).name,
  }));

/** Turns an import of a shared bundle's entry into a `require` of that bundle. */
const sharedBundles = {
  name: 'shared-bundles',
  setup({ onResolve }) {
    const byEntry = new Map(
      SHARED_BUNDLES.map((name) => [inRoot('src', NODE_BUNDLES[name]), name]),
    );
    onResolve({ filter: /^\./ }, ({ path: specifier, resolveDir, kind }) => {
      const name = byEntry.get(path.resolve(resolveDir, `${specifier}.ts`));
      return name && kind !== 'entry-point' ? { path: `./${name}.js`, external: true } : undefined;
    });
  },
};

/**
 * Keeps the package `name` external, and routes all imports of it through one small module.
 * Otherwise esbuild would copy all of the package's exports once for each file that imports it.
 */
const importedOnce = (name, loadedAs, contents) => ({
  name,
  setup({ onResolve, onLoad }) {
    onResolve({ filter: new RegExp(`^${name}$`) }, ({ path, namespace }) =>
      namespace === name ? { path: loadedAs, external: true } : { path, namespace: name },
    );
    onLoad({ filter: /./, namespace: name }, () => ({ contents }));
  },
});

/** The build is skipped if this hash has not changed. It also keys the cache of compiled files. */
function hashInputs() {
  const hash = createHash('sha256');
  const folders = ['src', 'webview', 'scripts/lib'].flatMap((folder) =>
    readdirSync(inRoot(folder), { recursive: true })
      .filter((name) => path.extname(name))
      .map((name) => path.join(folder, name)),
  );
  for (const file of ['esbuild.mjs', 'package.json', 'package-lock.json', ...folders.sort()]) {
    hash.update(file).update(readFileSync(inRoot(file)));
  }
  return hash.digest('hex').slice(0, 16);
}

async function buildAll(buildId) {
  rmSync(dist(), { recursive: true, force: true });
  const common = { absWorkingDir: root, bundle: true, outdir: dist(), metafile: true };
  const node = {
    ...common,
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    define: { BUILD_ID: JSON.stringify(buildId) },
    // This package's ES build finds its WebAssembly by `import.meta.url`, which a CommonJS bundle
    // lacks.
    alias: { 'web-tree-sitter': inRoot('node_modules/web-tree-sitter/web-tree-sitter.cjs') },
    plugins: [
      sharedBundles,
      sqliteOnWindows,
      importedOnce('vscode', 'vscode', 'export * from "vscode";'),
      importedOnce('typescript', `./${TYPESCRIPT_FILE}`, 'export default require("typescript");'),
    ],
  };
  const results = await Promise.all([
    // The sources are ES modules and so strict, but esbuild's CommonJS output does not say so.
    build({ ...node, entryPoints: entryPoints(NODE_BUNDLES), banner: { js: '"use strict";' } }),
    build({
      ...node,
      entryPoints: entryPoints(ES_BUNDLES),
      format: 'esm',
      outExtension: { '.js': '.mjs' },
      external: ['vitest'],
    }),
    build({
      ...common,
      entryPoints: { [WEBVIEW.name]: WEBVIEW.entry },
      target: 'es2022',
      minify: true,
      loader: { '.ttf': 'file' },
    }),
  ]);
  for (const [name, code] of Object.entries(ES_FACADES)) {
    writeFileSync(
      dist(name),
      `import { createRequire } from 'node:module';\n` +
        `const bundle = createRequire(import.meta.url)('./${path.parse(name).name}.js');\n${code}\n`,
    );
  }
  for (const [name, file] of Object.entries(COPIED_FILES)) {
    cpSync(inRoot('node_modules', file), dist(name));
  }
  const libs = inRoot('node_modules/typescript/lib');
  // TypeScript names a source map that does not exist, and Node would measure every line for it.
  const compiler = readFileSync(path.join(libs, 'typescript.js'), 'utf8');
  writeFileSync(dist(TYPESCRIPT_FILE), compiler.replace(/\/\/# sourceMappingURL=\S+\s*$/, ''));
  for (const name of readdirSync(libs).filter((file) => /^lib\..*d\.ts$/.test(file))) {
    cpSync(path.join(libs, name), dist(name));
  }
  writeConfigSchema(dist('config.schema.json'));
  writeTypes(dist('types'));
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeNotices(dist('THIRD-PARTY-NOTICES.txt'), [
    ...inputs,
    'node_modules/typescript/lib/typescript.js',
    ...Object.values(COPIED_FILES).map((file) => `node_modules/${file}`),
  ]);
  writeFileSync(dist('build-id'), buildId);
}

const buildId = hashInputs();
const isCurrent =
  existsSync(dist('build-id')) && readFileSync(dist('build-id'), 'utf8') === buildId;
if (!isCurrent) await buildAll(buildId);
