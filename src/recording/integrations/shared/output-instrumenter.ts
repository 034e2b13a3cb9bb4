// Adds trace code to the output of the project's own toolchain, whether that was compiled just now
// or in an earlier build. The output's source map leads to the sources, and so to their markers.
// Trace code goes in at the last moment, so that type checks, transformers, coverage counters and
// caches never see it.
import { statSync } from 'node:fs';
import { isFile } from '../../../common/files/folders';
import { readTextFile } from '../../../common/files/text-file';
import { messageOf } from '../../../common/model/input-error';
import { LINE_END } from '../../../common/model/text';
import { cached } from '../../project/disk-cache';
import { loadCompiler } from '../../project/load-compiler';
import { isInNodeModules, type Project } from '../../project/project';
import { readLinkedMap, type LinkedMap } from '../../project/source-maps';
import type {
  InstrumentedOutput,
  OutputOptions,
  OutputSource,
} from '../../transform/output/output-types';
import { isInstrumented, isSourcePath, needsCompiling } from '../../transform/source-kind';
import type { LoadReporter } from './load-reporter';
import { noteScript } from './loaded-scripts';

/** The options that come from the code's source map. */
type MapOptions = Pick<OutputOptions, 'sources' | 'mappings' | 'sourceMap'>;

/** How a piece of code is about to be run. */
export interface ScriptOptions extends Omit<OutputOptions, keyof MapOptions> {
  path: string;
  /** The JSON of the code's source map, if the code does not link to its map. */
  mapText?: string;
  /**
   * Node may use the code's source map, so the result needs a map that allows for the trace code.
   */
  wantsSourceMap?: boolean;
}

/** Each method returns undefined if the code is to run as it is. */
export class OutputInstrumenter {
  constructor(
    private readonly project: Project,
    private readonly reporter: LoadReporter,
  ) {}

  /** For any JavaScript, whether it was compiled or written by hand. */
  instrument(code: string, script: ScriptOptions): InstrumentedOutput | undefined {
    const output = this.instrumentCompiled(code, script);
    return output === 'own-source' ? this.instrumentInPlace(code, script) : output;
  }

  /**
   * Traces the sources that `code` was compiled from. If it has no traced source but is a traced
   * file itself, returns `own-source`, and the caller chooses how to instrument it.
   */
  instrumentCompiled(
    code: string,
    script: ScriptOptions,
  ): InstrumentedOutput | 'own-source' | undefined {
    const { path, mapText, firstColumn } = script;
    noteScript(path, { code, mapText, firstColumn });
    if (this.isUntracedPackageFile(path) || isInstrumented(code)) return undefined;
    // If the path is that of a TypeScript file, a loader has just compiled the code from that file.
    const isCompiledOnLoad = needsCompiling(path);
    if (isCompiledOnLoad && !this.isTracedOnDisk(path)) return undefined;

    const linked = readLinkedMap(code, path, script.mapText);
    if (!linked) this.reporter.note({ is: 'unmapped', path });
    const sources = linked ? this.tracedSources(linked, path) : [];
    if (!linked || sources.length === 0) {
      return !isCompiledOnLoad && this.project.isTraced(path, code) ? 'own-source' : undefined;
    }
    // A map with sections must stay as it is, because Next.js reads such maps of its chunks itself.
    const replacesMap = script.wantsSourceMap && !linked.hasSections;
    const sourceMap = replacesMap ? linked.map : undefined;
    return this.addTraceCode(code, script, { sources, mappings: linked.map.mappings, sourceMap });
  }

  /**
   * For code that is its own source. The result has no source map, which suits test runners and
   * coverage reports. Plain Node does need a map: see `FileLoader.instrumentJavaScript`.
   */
  instrumentInPlace(code: string, script: ScriptOptions): InstrumentedOutput | undefined {
    const source = { ...this.project.traceOptions(script.path), text: code, index: 0 };
    return this.addTraceCode(code, script, { sources: [source] });
  }

  /** Only `auto` can select a file in node_modules, so the file need not be read to tell. */
  private isUntracedPackageFile(path: string): boolean {
    return isInNodeModules(path) && !this.project.isTraced(path, '');
  }

  private isTracedOnDisk(path: string): boolean {
    return isFile(path) && this.project.isTraced(path, readTextFile(path));
  }

  private tracedSources({ map }: LinkedMap, builtPath: string): OutputSource[] {
    return map.sources.flatMap((name, index) => {
      const path = name ?? '';
      if (!isSourcePath(path) || this.isUntracedPackageFile(path)) return [];
      const textOnDisk = isFile(path) ? readTextFile(path) : undefined;
      const textInMap = map.sourcesContent?.[index]?.replace(/^\uFEFF/, '');
      const text = textInMap ?? textOnDisk;
      if (text === undefined) return [];

      const isNewerThanBuild =
        textOnDisk !== undefined && path !== builtPath && isNewer(path, builtPath);
      if (
        isNewerThanBuild &&
        !isSameText(text, textOnDisk) &&
        this.project.isTraced(path, textOnDisk)
      ) {
        this.reporter.note({ is: 'stale', path, built: builtPath });
      }
      if (!this.project.isTraced(path, text)) return [];
      const mayBeEdited = isNewerThanBuild && textInMap === undefined;
      return { ...this.project.traceOptions(path), text, index, mayBeEdited };
    });
  }

  private addTraceCode(
    code: string,
    script: ScriptOptions,
    fromMap: MapOptions,
  ): InstrumentedOutput | undefined {
    const options = { ...script, ...fromMap };
    try {
      const output = cached(`output ${script.scriptName}`, [options, code], () =>
        loadCompiler().instrumentOutput(code, options),
      );
      for (const [i, outcome] of output.outcomes.entries()) {
        const { path } = fromMap.sources[i]!;
        if (outcome.isStale) this.reporter.note({ is: 'stale', path, built: script.path });
        else this.reporter.sourceLoaded(path, outcome);
      }
      return output;
    } catch (error) {
      // Whatever has gone wrong here, the program must run as it would without us.
      const details = error instanceof Error ? error.stack : messageOf(error);
      const name = this.reporter.displayPath(script.path);
      this.reporter.warn(`${name} runs untraced, because of a bug in Typetrace: ${details}`);
      return undefined;
    }
  }
}

function isSameText(a: string, b: string): boolean {
  return a.replace(LINE_END, '\n') === b.replace(LINE_END, '\n');
}

function isNewer(path: string, otherPath: string): boolean {
  return isFile(otherPath) && statSync(path).mtimeMs > statSync(otherPath).mtimeMs;
}
