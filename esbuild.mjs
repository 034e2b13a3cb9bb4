// Builds everything that ships into dist/. Nothing there needs node_modules.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { root } from './scripts/lib/commands.mjs';
import { writeConfigSchema, writeNotices, writeTypes } from './scripts/lib/generated-files.mjs';
import { sqliteOnWindows } from './scripts/lib/sqlite-on-windows.mjs';

const inRoot = (...parts) => path.join(root, ...parts);
const dist = (name = '') => inRoot('dist', name);

const NODE_ENTRIES = {
  cli: 'src/cli/main.ts',
  reading: 'src/cli/reading.ts',
  'mcp-server': 'src/cli/mcp/server.ts',
  'mcp-worker': 'src/cli/mcp/worker.ts',
  tokenizer: 'src/reading/commands/tokenizer.ts',
  api: 'src/recording/platforms/node/package-entry.ts',
  runtime: 'src/recording/platforms/node/runtime-entry.ts',
  'writer-thread': 'src/recording/platforms/node/writer-thread.ts',
  writer: 'src/recording/writer/main.ts',
  explain: 'src/recording/explain/index.ts',
  compiler: 'src/recording/transform/index.ts',
  preload: 'src/recording/integrations/node/preload.ts',
  install: 'src/recording/integrations/node/install.ts',
  'async-hooks': 'src/recording/integrations/node/async-hooks.ts',
  'vite-plugin': 'src/recording/integrations/vite/vite-plugin.ts',
  'esbuild-plugin': 'src/recording/integrations/esbuild/esbuild-plugin.ts',
  extension: 'src/extension/extension.ts',
  'trace-worker': 'src/extension/workers/trace-worker.ts',
  'export-worker': 'src/extension/workers/export-worker.ts',
  'runs-worker': 'src/extension/workers/runs-worker.ts',
  'editor-run': 'src/cli/editor-run.ts',
  'digest-worker': 'src/extension/workers/digest-worker.ts',
  'ocaml-worker': 'src/extension/workers/ocaml-worker.ts',
  'actions-worker': 'src/extension/workers/actions-worker.ts',
  'source-worker': 'src/extension/workers/source-worker.ts',
};

/** ES modules in front of bundles. Node would take 30 ms to find a bundle's names by scanning it. */
const IMPORTED = {
  // Only traced files import it.
  runtime: 'bundle.standBy();\nexport const { file } = bundle;',
  // Each registration imports it anew, under another query, and gets hooks of its own.
  'async-hooks': 'export const { initialize, resolve, load } = bundle.makeHooks();',
};

const COPIED = [
  'sql.js/dist/sql-wasm.wasm',
  'node-sqlite3-wasm/dist/node-sqlite3-wasm.wasm',
  'web-tree-sitter/web-tree-sitter.wasm',
  'tree-sitter-ocaml/tree-sitter-ocaml.wasm',
];

/** The runtime and its early thread have state, so each is one file that the others load. */
const sharedFiles = {
  name: 'shared-files',
  setup({ onResolve }) {
    onResolve({ filter: /\/runtime-entry$/ }, ({ importer }) =>
      importer.startsWith(inRoot('src')) ? { path: './runtime.js', external: true } : undefined,
    );
    onResolve({ filter: /\/writer-thread$/ }, () => ({
      path: './writer-thread.js',
      external: true,
    }));
  },
};

/** Leaves `name` out of the bundle, behind one module. Each importer would else copy all its names. */
const importedOnce = (name, loadedAs, contents) => ({
  name,
  setup({ onResolve, onLoad }) {
    onResolve({ filter: new RegExp(`^${name}$`) }, ({ path, namespace }) =>
      namespace === name ? { path: loadedAs, external: true } : { path, namespace: name },
    );
    onLoad({ filter: /./, namespace: name }, () => ({ contents }));
  },
});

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
    // Its other build finds its WebAssembly by `import.meta.url`, which a CommonJS bundle lacks.
    alias: { 'web-tree-sitter': inRoot('node_modules/web-tree-sitter/web-tree-sitter.cjs') },
    plugins: [
      sharedFiles,
      sqliteOnWindows,
      importedOnce('vscode', 'vscode', 'export * from "vscode";'),
      importedOnce('typescript', './typescript.js', 'export default require("typescript");'),
    ],
  };
  const results = await Promise.all([
    // A bundle's modules are strict, but its CommonJS output does not say so by itself.
    build({ ...node, entryPoints: NODE_ENTRIES, banner: { js: '"use strict";' } }),
    build({
      ...node,
      entryPoints: ['src/recording/integrations/vitest/vitest-setup.ts'],
      format: 'esm',
      outExtension: { '.js': '.mjs' },
      external: ['vitest'],
    }),
    build({
      ...common,
      entryPoints: { webview: 'webview/main.tsx' },
      target: 'es2022',
      minify: true,
      loader: { '.ttf': 'file' },
    }),
  ]);
  for (const [name, code] of Object.entries(IMPORTED)) {
    writeFileSync(
      dist(`${name}.mjs`),
      `import { createRequire } from 'node:module';\n` +
        `const bundle = createRequire(import.meta.url)('./${name}.js');\n${code}\n`,
    );
  }
  for (const file of COPIED) cpSync(inRoot('node_modules', file), dist(path.basename(file)));
  const libs = inRoot('node_modules/typescript/lib');
  // It names a source map that does not exist, for which Node would measure all its lines.
  const compiler = readFileSync(path.join(libs, 'typescript.js'), 'utf8');
  writeFileSync(dist('typescript.js'), compiler.replace(/\/\/# sourceMappingURL=\S+\s*$/, ''));
  for (const name of readdirSync(libs).filter((one) => /^lib\..*d\.ts$/.test(one))) {
    cpSync(path.join(libs, name), dist(name));
  }
  writeConfigSchema(dist('config.schema.json'));
  writeTypes(dist('types'));
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeNotices(dist('THIRD-PARTY-NOTICES.txt'), [
    ...inputs,
    'node_modules/typescript/lib/typescript.js',
    ...COPIED.map((file) => `node_modules/${file}`),
  ]);
  writeFileSync(dist('build-id'), buildId);
}

const buildId = hashInputs();
const isCurrent =
  existsSync(dist('build-id')) && readFileSync(dist('build-id'), 'utf8') === buildId;
if (!isCurrent) await buildAll(buildId);
