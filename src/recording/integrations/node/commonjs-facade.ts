// Node finds the named exports of CommonJS by reading it from disk, which fails for TypeScript.
// So a module that imports such a file gets a small module that requires it.
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { parse } from 'cjs-module-lexer';
import { readTextFile } from '../../../common/files/text-file';
import { resolveSource } from '../../project/resolve-source';
import { needsCompiling } from '../../transform/source-kind';
import type { Sources } from './source-compiler';

export function commonJsFacade(path: string, sources: Sources, isMain: boolean): string {
  // To Node the default export is all of `module.exports`. Other tools look inside it.
  const isAsNode =
    sources.compile(path, 'commonjs').followsNode === true ||
    /^node\w/i.test(sources.project.tsconfigFor(path)?.options.module ?? '');
  const names = [...exportNames(path, sources, new Set())].filter(
    (name) => name !== 'default' && (isAsNode || name !== '__esModule'),
  );
  return [
    `import Module from "node:module";`,
    `const all = Module._load(${JSON.stringify(path)}, undefined, ${isMain});`,
    isAsNode
      ? `export default all;`
      : `export default all?.__esModule && "default" in all ? all.default : all;`,
    ...names.map((name, i) => {
      const quoted = JSON.stringify(name);
      return `const e${i} = all[${quoted}]; export { e${i} as ${quoted} };`;
    }),
  ].join('\n');
}

function exportNames(path: string, sources: Sources, seen: Set<string>): Set<string> {
  if (seen.has(path)) return new Set();
  seen.add(path);
  const code = needsCompiling(path) ? sources.compile(path, 'commonjs').code : readTextFile(path);
  const { exports, reexports } = parse(code);
  const inherited = reexports.flatMap((specifier) => {
    try {
      const from =
        resolveSource(specifier, path, sources.project) ?? createRequire(path).resolve(specifier);
      return isAbsolute(from) ? [...exportNames(from, sources, seen)] : [];
    } catch {
      // Requiring the file will report it, or it is a module and has no names to give this way.
      return [];
    }
  });
  return new Set([...exports, ...inherited]);
}
