// `typetrace/esbuild`: the plugin for esbuild.
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Loader, Plugin } from 'esbuild';
import { readTextFile } from '../../../common/files/text-file';
import { API_MODULE, RUNTIME_MODULE } from '../../../common/model/site';
import { ownModulePath } from '../../project/own-modules';
import { exportedNamesOf } from '../shared/bundler-imports';
import { BundlerTransform } from '../shared/bundler-transform';
import type { PluginOptions } from '../shared/plugin-options';

const NAMESPACE = 'typetrace';
const OWN_MODULES = new RegExp(`^(${API_MODULE}|${RUNTIME_MODULE})$`);

/** Instruments the files of a build for Node. Other builds get no trace code. */
export function typetrace(options: PluginOptions = {}): Plugin {
  return {
    name: 'typetrace',
    setup(build) {
      const { absWorkingDir = process.cwd(), format, loader, platform } = build.initialOptions;
      const transform = new BundlerTransform(absWorkingDir, options);
      const runsOnNode = platform === 'node' || platform === 'neutral';
      // The neutral platform's default format is `esm`.
      const isEsOutput = format ? format === 'esm' : platform === 'neutral';

      build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: 'file' }, ({ path }) => {
        const output = transform.apply(path, readTextFile(path), { runsOnNode });
        if (!output) return undefined;
        const base64Map = Buffer.from(output.map ?? '').toString('base64');
        const mapLink =
          base64Map && `\n//# sourceMappingURL=data:application/json;base64,${base64Map}`;
        const extension = extname(path);
        return {
          contents: output.code + mapLink,
          loader: loader?.[extension] ?? (extension.replace(/^\.[cm]?/, '') as Loader),
          warnings: output.warnings.map((text) => ({ text })),
        };
      });

      // Our modules stay external (see bundler-imports.ts), but each gets a small module in between
      // that re-exports it. Without that, CommonJS code in ES output could not `require` them.
      build.onResolve({ filter: OWN_MODULES }, ({ path }) => ({ path, namespace: NAMESPACE }));
      build.onResolve({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
        path,
        external: true,
      }));
      build.onLoad({ filter: OWN_MODULES, namespace: NAMESPACE }, ({ path }) => {
        const file = ownModulePath(path)!;
        const from = JSON.stringify(isEsOutput ? pathToFileURL(file).href : file);
        return { contents: `export { ${exportedNamesOf(path)} } from ${from};` };
      });
    },
  };
}
