// Code that the project's own tools have compiled, now or in an earlier build. We add trace code at
// the last moment, so type checks, transformers, coverage counters and caches never see it.
import { statSync } from 'node:fs';
import { isFile } from '../../../common/files/folders';
import { readTextFile } from '../../../common/files/text-file';
import { messageOf } from '../../../common/model/input-error';
import { LINE_END } from '../../../common/model/text';
import { cached } from '../../project/disk-cache';
import { loadCompiler } from '../../project/load-compiler';
import { isDependency, type Project } from '../../project/project';
import { linkedMap, type LinkedMap } from '../../project/source-maps';
import type {
  InstrumentedOutput,
  OutputOptions,
  OutputSource,
} from '../../transform/output/output-types';
import { isInstrumented, isSourcePath, needsCompiling } from '../../transform/source-kind';
import type { LoadLog } from './load-reporter';

/** How the code is about to be run. */
export interface Script extends Omit<OutputOptions, 'sources' | 'mappings' | 'sourceMap'> {
  path: string;
  /** The JSON of the code's source map, if the code does not link to it. */
  mapText?: string;
  /** Node may use the code's source map, so the result needs one that covers the trace code. */
  wantsSourceMap?: boolean;
}

export class Outputs {
  constructor(
    private readonly project: Project,
    private readonly log: LoadLog,
  ) {}

  /**
   * Traces the sources that `code` was compiled from. Returns `plain` if it is to be traced as
   * JavaScript in its own right, and nothing if it is to run as it is.
   */
  instrument(code: string, script: Script): InstrumentedOutput | 'plain' | undefined {
    const { path } = script;
    const { project } = this;
    if (isDependency(path) && !project.isTraced(path, '')) return undefined;
    if (isInstrumented(code)) return undefined;
    const isCompiled = needsCompiling(path);
    if (isCompiled && !(isFile(path) && project.isTraced(path, readTextFile(path))))
      return undefined;

    const linked = linkedMap(code, path, script.mapText);
    if (!linked) this.log.note({ is: 'unmapped', path });
    const sources = linked ? this.tracedSources(linked, path) : [];
    if (!linked || sources.length === 0) {
      return !isCompiled && project.isTraced(path, code) ? 'plain' : undefined;
    }
    // Next.js reads the map of a chunk with sections itself, so that has to stay as it is.
    const isReplaced = script.wantsSourceMap && !linked.hasSections;
    const sourceMap = isReplaced ? linked.map : undefined;
    return this.apply(code, script, { sources, mappings: linked.map.mappings, sourceMap });
  }

  /** For a loader that has no use for a source map of ours. */
  instrumentAny(code: string, script: Script): InstrumentedOutput | undefined {
    const result = this.instrument(code, script);
    return result === 'plain' ? this.instrumentInPlace(code, script) : result;
  }

  /** For code that is its own source. */
  instrumentInPlace(code: string, script: Script): InstrumentedOutput | undefined {
    const source = { ...this.project.traceOptions(script.path), text: code, index: 0 };
    return this.apply(code, script, { sources: [source] });
  }

  private tracedSources({ map }: LinkedMap, built: string): OutputSource[] {
    return map.sources.flatMap((name, index) => {
      const path = name ?? '';
      if (!isSourcePath(path) || (isDependency(path) && !this.project.isTraced(path, '')))
        return [];
      const saved = isFile(path) ? readTextFile(path) : undefined;
      const compiled = map.sourcesContent?.[index]?.replace(/^\uFEFF/, '');
      const text = compiled ?? saved;
      const isNewer = saved !== undefined && path !== built && isNewerThan(path, built);
      if (isNewer && !isSameText(text, saved) && this.project.isTraced(path, saved)) {
        this.log.note({ is: 'stale', path, built });
      }
      if (text === undefined || !this.project.isTraced(path, text)) return [];
      const mayBeEdited = isNewer && compiled === undefined;
      return { ...this.project.traceOptions(path), text, index, mayBeEdited };
    });
  }

  private apply(
    code: string,
    script: Script,
    found: Pick<OutputOptions, 'sources' | 'mappings' | 'sourceMap'>,
  ): InstrumentedOutput | undefined {
    const options = { ...script, ...found };
    try {
      const output = cached(`output ${script.scriptName}`, [options, code], () =>
        loadCompiler().instrumentOutput(code, options),
      );
      for (const [i, outcome] of output.outcomes.entries()) {
        const { path } = found.sources[i]!;
        if (outcome.isStale) this.log.note({ is: 'stale', path, built: script.path });
        else this.log.loaded(path, outcome);
      }
      return output;
    } catch (error) {
      // The program must run as it would without us, whatever has gone wrong here.
      const details = error instanceof Error ? error.stack : messageOf(error);
      const shown = this.log.shown(script.path);
      this.log.warnOnce(`${shown} runs untraced, because of a bug in Typetrace: ${details}`);
      return undefined;
    }
  }
}

function isSameText(compiled: string | undefined, saved: string): boolean {
  return compiled?.replace(LINE_END, '\n') === saved.replace(LINE_END, '\n');
}

function isNewerThan(path: string, other: string): boolean {
  return isFile(other) && statSync(path).mtimeMs > statSync(other).mtimeMs;
}
