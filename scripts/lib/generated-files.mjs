// The parts of dist/ that are derived from the sources but are not bundles.
import { readdirSync, readFileSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { toJsonSchema } from '@valibot/to-json-schema';
import { require as requireTypeScript } from 'tsx/cjs/api';
import ts from 'typescript';
import { root } from './commands.mjs';

/** Each file that the package's public types are declared in or refer to. */
const PUBLIC_TYPES = [
  'recording/runtime/api',
  'common/settings/settings',
  'recording/integrations/shared/plugin-options',
  'recording/integrations/vite/vite-plugin',
  'recording/integrations/esbuild/esbuild-plugin',
];

export function writeConfigSchema(file) {
  const { CONFIG_SCHEMA } = requireTypeScript(
    '../../src/common/settings/schema.ts',
    import.meta.url,
  );
  const schema = toJsonSchema(CONFIG_SCHEMA, { errorMode: 'ignore', typeMode: 'input' });
  const forEditors = { allowComments: true, allowTrailingCommas: true };
  writeFileSync(file, JSON.stringify({ ...schema, ...forEditors }, null, 2));
}

export function writeTypes(folder) {
  for (const name of PUBLIC_TYPES) {
    const source = readFileSync(path.join(root, 'src', `${name}.ts`), 'utf8');
    const file = path.join(folder, `${name}.d.ts`);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, ts.transpileDeclaration(source, {}).outputText);
  }
}

/** For `node_modules/@scope/name/lib/a.js`, this matches `node_modules/@scope/name`. */
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

/** Writes the licence of every package that has a file among `inputs`. */
export function writeNotices(file, inputs) {
  const folders = inputs.map((input) => PACKAGE_FOLDER.exec(input)?.[0]).filter(Boolean);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const read = (name) => readFileSync(path.join(root, folder, name), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const fileNames = readdirSync(path.join(root, folder));
    const licenceFiles = fileNames.filter((fileName) => /^licen[cs]e/i.test(fileName));
    return [`${name} ${version} (${license})`, ...licenceFiles.map(read)].join('\n\n');
  });
  writeFileSync(file, notices.join(`\n\n${'-'.repeat(80)}\n\n`));
}
