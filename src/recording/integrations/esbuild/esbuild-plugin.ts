import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Loader, Plugin } from 'esbuild';
import { readTextFile } from '../../../common/files/text-file';
import { API_MODULE, RUNTIME_MODULE } from '../../../common/model/site';
import { ownModule } from '../../project/resolve-source';
import { namesOf } from '../shared/bundler-imports';
import { BundlerTransform } from '../shared/bundler-transform';
import type { PluginOptions } from '../shared/plugin-options';

const NAMESPACE = 'typetrace';
const OURS = new RegExp(`^(${API_MODULE}|${RUNTIME_MODULE})$`);

/** Instruments the files of a build for Node. Other builds get no trace code. */
export function typetrace(options: PluginOptions = {}): Plugin {
  return {
    name: 'typetrace',
    setup(build) {
      const { absWorkingDir = process.cwd(), format, loader, platform } = build.initialOptions;
      const transform = new BundlerTransform(absWorkingDir, options);
      const isOff = platform !== 'node' && platform !== 'neutral';

      build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: 'file' }, ({ path }) => {
        const output = transform.apply(path, readTextFile(path), isOff);
        if (!output) return undefined;
        const map = Buffer.from(output.map ?? '').toString('base64');
        const link = map && `\n//# sourceMappingURL=data:application/json;base64,${map}`;
        const ending = extname(path);
        return {
          contents: output.code + link,
          loader: loader?.[ending] ?? (ending.replace(/^\.[cm]?/, '') as Loader),
          warnings: output.warnings.map((text) => ({ text })),
        };
      });

      // The runtime starts a thread from a file beside it, so it stays outside the bundle. A module
      // in between lets bundled CommonJS reach it from an ES module.
      build.onResolve({ filter: OURS }, ({ path }) => ({ path, namespace: NAMESPACE }));
      build.onResolve({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
        path,
        external: true,
      }));
      build.onLoad({ filter: OURS, namespace: NAMESPACE }, ({ path }) => {
        const file = ownModule(path)!;
        const isModule = (format ?? (platform === 'neutral' && 'esm')) === 'esm';
        const from = JSON.stringify(isModule ? pathToFileURL(file).href : file);
        return { contents: `export { ${namesOf(path)} } from ${from};` };
      });
    },
  };
}
