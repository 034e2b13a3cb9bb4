// When an ES module imports CommonJS, Node finds the named exports by scanning the file on disk.
// That fails for TypeScript. So the importer gets a facade: a small ES module that requires the
// file and exports the names which we find in its compiled code.
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { parse } from 'cjs-module-lexer';
import { readTextFile } from '../../../common/files/text-file';
import { resolveSource } from '../../project/resolve-source';
import { needsCompiling } from '../../transform/source-kind';
import type { SourceCompiler } from './source-compiler';

/** The source of the facade for the file at `path`. */
export function commonJsFacade(path: string, compiler: SourceCompiler, isMain: boolean): string {
  // Under Node's rules, the default export is all of `module.exports`. Other tools take
  // `module.exports.default` if the file was compiled from an ES module.
  const hasNodeRules =
    compiler.compile(path, 'commonjs').followsNode === true ||
    /^node\w/i.test(compiler.project.tsconfigFor(path)?.options.module ?? '');
  const names = [...exportNames(path, compiler, new Set())].filter(
    (name) => name !== 'default' && (hasNodeRules || name !== '__esModule'),
  );
  return [
    `import Module from "node:module";`,
    `const all = Module._load(${JSON.stringify(path)}, undefined, ${isMain});`,
    hasNodeRules
      ? `export default all;`
      : `export default all?.__esModule && "default" in all ? all.default : all;`,
    ...names.map((name, i) => {
      const quoted = JSON.stringify(name);
      return `const e${i} = all[${quoted}]; export { e${i} as ${quoted} };`;
    }),
  ].join('\n');
}

/** The names that a file exports, itself or through `export *`. */
function exportNames(path: string, compiler: SourceCompiler, visited: Set<string>): Set<string> {
  if (visited.has(path)) return new Set();
  visited.add(path);
  const code = needsCompiling(path) ? compiler.compile(path, 'commonjs').code : readTextFile(path);
  const { exports, reexports } = parse(code);
  const reexportedNames = reexports.flatMap((specifier) => {
    try {
      const target =
        resolveSource(specifier, path, compiler.project) ?? createRequire(path).resolve(specifier);
      return isAbsolute(target) ? [...exportNames(target, compiler, visited)] : [];
    } catch {
      // Either the target is missing or broken, which `require` will report, or it is an ES module,
      // which the lexer cannot read.
      return [];
    }
  });
  return new Set([...exports, ...reexportedNames]);
}
