// The one list of the files in dist/. esbuild.mjs builds from it, and the code names a file only
// through it (see dist.ts), so a name that the build does not produce is a type error.

/** Each CommonJS bundle, and its entry in src/. `cli` is built as dist/cli.js. */
export const NODE_BUNDLES = {
  // What the package exports.
  api: 'recording/platforms/node/package-entry.ts',
  runtime: 'recording/platforms/node/runtime-entry.ts',
  'vite-plugin': 'recording/integrations/vite/vite-plugin.ts',
  'esbuild-plugin': 'recording/integrations/esbuild/esbuild-plugin.ts',

  // Loaded into a traced program. They are separate so that it loads each only when needed.
  preload: 'recording/integrations/node/preload.ts',
  install: 'recording/integrations/node/install.ts',
  'async-hooks': 'recording/integrations/node/async-hooks.ts',
  'writer-thread': 'recording/platforms/node/writer-thread.ts',
  writer: 'recording/writer/main.ts',
  compiler: 'recording/transform/index.ts',

  // The command line. `typetrace run` starts with `cli` alone.
  cli: 'cli/main.ts',
  explain: 'recording/explain/index.ts',
  reading: 'cli/reading.ts',
  'mcp-server': 'cli/mcp/server.ts',
  'mcp-worker': 'cli/mcp/worker.ts',
  tokenizer: 'reading/commands/tokenizer.ts',

  // The extension, its worker threads, and the script with which it starts a run.
  extension: 'extension/extension.ts',
  'trace-worker': 'extension/workers/trace-worker.ts',
  'source-index-worker': 'extension/workers/source-index-worker.ts',
  'export-worker': 'extension/workers/export-worker.ts',
  'runs-worker': 'extension/workers/runs-worker.ts',
  'source-worker': 'extension/workers/source-worker.ts',
  'actions-worker': 'extension/workers/actions-worker.ts',
  'ocaml-worker': 'extension/workers/ocaml-worker.ts',
  'editor-run': 'cli/editor-run.ts',
} as const;

export type BundleName = keyof typeof NODE_BUNDLES;

/**
 * Bundles with state, of which a thread must have only one copy. Where a source imports the entry
 * of such a bundle, the build emits a `require` of the bundle and does not copy its code.
 */
export const SHARED_BUNDLES: BundleName[] = ['runtime', 'writer-thread'];

/** Bundles that are built as ES modules, and their entries in src/. */
export const ES_BUNDLES = {
  'vitest-setup.mjs': 'recording/integrations/vitest/vitest-setup.ts',
} as const;

/**
 * Small ES modules that re-export from the CommonJS bundle of the same name, which their code sees
 * as `bundle`. If a bundle were imported directly, Node would scan it for its exports for 30 ms.
 */
export const ES_FACADES = {
  // Only traced files import this one, so it also gets the writer ready.
  'runtime.mjs': 'bundle.standBy();\nexport const { file } = bundle;',
  // Each `module.register` imports this one under a new query string, and gets hooks of its own.
  'async-hooks.mjs': 'export const { initialize, resolve, load } = bundle.makeHooks();',
} as const;

/** Files that are copied from packages. Each library looks for its WebAssembly beside itself. */
export const COPIED_FILES = {
  'sql-wasm.wasm': 'sql.js/dist/sql-wasm.wasm',
  'node-sqlite3-wasm.wasm': 'node-sqlite3-wasm/dist/node-sqlite3-wasm.wasm',
  'web-tree-sitter.wasm': 'web-tree-sitter/web-tree-sitter.wasm',
  'tree-sitter-ocaml.wasm': 'tree-sitter-ocaml/tree-sitter-ocaml.wasm',
} as const;

/** TypeScript is one file that all bundles share. Its lib.*.d.ts files lie beside it. */
export const TYPESCRIPT_FILE = 'typescript.js';

/** The explorer's page, whose entry is outside src/. */
export const WEBVIEW = { entry: 'webview/main.tsx', name: 'webview' } as const;

/** The name of any file in dist/ that code may refer to. */
export type DistFile =
  | `${BundleName}.js`
  | keyof typeof ES_BUNDLES
  | keyof typeof ES_FACADES
  | keyof typeof COPIED_FILES
  | typeof TYPESCRIPT_FILE
  | `${typeof WEBVIEW.name}.${'js' | 'css'}`;
