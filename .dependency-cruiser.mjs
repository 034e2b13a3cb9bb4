// The import rules of src/ and webview/. docs/architecture.md gives the reasons.
import { builtinModules } from 'node:module';

/** What each folder of src/ may import besides itself. A folder that is not listed is refused. */
const LAYERS = {
  'common/model': [],
  'common/bundles': [],
  'common/secrets': [],
  'common/format': ['common/model'],
  'common/files': ['common/model'],
  'common/settings': ['common/model', 'common/files'],
  'common/runs': ['common'],

  'recording/transform': ['common/model', 'common/settings', 'common/secrets'],
  'recording/runtime': ['common/model', 'common/format', 'common/settings', 'common/secrets'],
  'recording/platforms': ['common', 'recording/runtime'],
  'recording/writer': ['common', 'recording/runtime', 'recording/platforms'],
  'recording/project': ['common', 'recording/transform'],
  'recording/integrations': [
    'common',
    'recording/transform',
    'recording/project',
    'recording/platforms',
  ],
  'recording/explain': ['common', 'recording/transform', 'recording/project'],

  'reading/storage': ['common'],
  'reading/readers': ['common', 'reading/storage'],
  'reading/analysis': ['common/model'],
  'reading/export': ['common', 'reading/storage', 'reading/analysis'],
  'reading/commands': [
    'common',
    'reading/storage',
    'reading/readers',
    'reading/analysis',
    'reading/export',
  ],
  'reading/server': ['common', 'reading/readers', 'reading/analysis', 'reading/export'],

  annotate: ['common', 'recording/transform'],
  cli: ['common', 'recording/transform', 'recording/project', 'recording/explain', 'reading'],
  extension: ['common', 'recording/transform', 'recording/project', 'reading', 'annotate'],
};

/** A rule about what is `reachable` can name modules only by their paths. */
const NODE_MODULE = `^(node:|(${builtinModules.join('|')})$)`;

const inFolders = (folders) => `^src/(${folders.join('|')})/`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

const layerRule = ([layer, allowed]) =>
  forbid(
    `${layer} imports only ${allowed.join(', ') || 'itself'}`,
    { path: inFolders([layer]) },
    { path: '^(src|webview)/', pathNot: inFolders([layer, ...allowed]) },
  );

const onlyImporter = (module, path) =>
  forbid(
    `only ${path} imports ${module}`,
    { pathNot: path },
    { path: `(^|node_modules/(@types/)?)${module}(/|$)` },
  );

export default {
  forbidden: [
    // These two hold whatever LAYERS allows, and also forbid a detour through a third folder.
    forbid(
      'recording never reaches reading',
      { path: '^src/recording/' },
      { path: '^src/reading/', reachable: true },
    ),
    forbid(
      'reading never reaches recording',
      { path: '^src/reading/' },
      { path: '^src/recording/', reachable: true },
    ),
    // The runtime's core gets all that it needs of Node through src/recording/runtime/seam.
    forbid(
      "the runtime's core reaches no module of Node",
      { path: '^src/recording/runtime/' },
      { path: NODE_MODULE, reachable: true },
    ),
    forbid(
      "the writer reaches only the tape's layout in the runtime's core",
      { path: '^src/recording/writer/' },
      { path: '^src/recording/runtime/(?!capture/tape-layout.ts)', reachable: true },
    ),
    ...Object.entries(LAYERS).map(layerRule),
    forbid(
      'each folder of src is in LAYERS',
      { path: '^src/', pathNot: inFolders(Object.keys(LAYERS)) },
      {},
    ),
    forbid(
      'the webview imports only the model',
      { path: '^webview/' },
      { path: '^src/(?!common/model/)' },
    ),
    forbid(
      'the model imports nothing',
      { path: '^src/common/model/' },
      { pathNot: '^src/common/model/' },
    ),
    forbid(
      'these layers do no I/O',
      {
        path: inFolders([
          'common/format',
          'recording/transform',
          'reading/analysis',
          'reading/export',
        ]),
        pathNot: '^src/reading/export/files/',
      },
      { dependencyTypes: ['core'], pathNot: '^(node:)?crypto$' },
    ),
    forbid('no import cycles, not even through types', {}, { circular: true }),
    onlyImporter('vscode', '^src/extension/(?!workers/)'),
    onlyImporter('web-tree-sitter', '^src/annotate/ocaml/syntax.ts'),
    onlyImporter('sql.js', '^src/reading/storage/sqlite/connection.ts'),
    onlyImporter(
      'node-sqlite3-wasm',
      '^src/(recording/writer/(trace-tables|load-sqlite)|reading/storage/ppx-database).ts',
    ),
    onlyImporter('@vscode/webview-ui-toolkit', '^webview/controls.tsx'),
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
