/** What each layer of src/ may import besides itself. docs/architecture.md gives the reasons. */
const LAYERS = {
  model: [],
  files: ['model'],
  format: ['model'],
  settings: ['model', 'files'],
  runs: ['model', 'files', 'format', 'settings'],
  transform: ['model', 'settings'],
  runtime: ['model', 'files', 'format', 'settings', 'runs'],
  loader: ['model', 'files', 'settings', 'runs', 'transform', 'runtime'],
  explain: ['model', 'files', 'settings', 'runs', 'transform', 'loader'],
  readers: ['model', 'files', 'format', 'writers'],
  analysis: ['model'],
  export: ['model', 'analysis'],
  writers: ['model', 'files', 'analysis', 'export'],
  queries: ['model', 'files', 'runs', 'readers', 'analysis', 'export', 'writers'],
  annotate: ['model', 'settings', 'transform'],
  cli: [
    ...['model', 'files', 'settings', 'runs', 'transform', 'loader', 'explain'],
    ...['readers', 'analysis', 'export', 'writers', 'queries'],
  ],
  extension: [
    ...['model', 'files', 'settings', 'runs', 'transform', 'loader'],
    ...['readers', 'analysis', 'annotate', 'export', 'writers'],
  ],
};

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const onlyImporter = (module, path) =>
  forbid(
    `only ${path} imports ${module}`,
    { pathNot: path },
    { path: `(^|node_modules/(@types/)?)${module}(/|$)` },
  );

export default {
  forbidden: [
    ...Object.entries(LAYERS).map(([layer, allowed]) =>
      forbid(
        `${layer} imports only ${allowed.join(', ') || 'itself'}`,
        { path: `^src/${layer}/` },
        { path: '^(src|webview)/', pathNot: `^src/(${[layer, ...allowed].join('|')})/` },
      ),
    ),
    forbid(
      'the webview imports only the model',
      { path: '^webview/' },
      { path: '^src/(?!model/)' },
    ),
    forbid('the model imports nothing', { path: '^src/model/' }, { pathNot: '^src/model/' }),
    forbid(
      'these layers do no I/O',
      { path: '^src/(transform|analysis|export|format)/' },
      { dependencyTypes: ['core'], pathNot: '^(node:)?crypto$' },
    ),
    forbid(
      'no cycles at run time',
      {},
      { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    ),
    onlyImporter('vscode', '^src/extension/(?!workers/)'),
    onlyImporter('web-tree-sitter', '^src/annotate/ocaml/syntax.ts'),
    onlyImporter('sql.js', '^src/readers/sqlite/connection.ts'),
    onlyImporter(
      'node-sqlite3-wasm',
      '^src/(runtime/writer/(trace-tables|load-sqlite)|writers/ppx-database).ts',
    ),
    onlyImporter('@vscode/webview-ui-toolkit', '^webview/controls.tsx'),
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
