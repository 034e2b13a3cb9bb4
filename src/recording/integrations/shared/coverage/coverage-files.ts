// Under NODE_V8_COVERAGE, which c8 and `node --test --experimental-test-coverage` set, Node writes
// V8's coverage to a file as each thread ends, too late for any code of ours. So we have V8 write
// the file a moment sooner, and then take the trace code out of it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { Profiler } from 'node:inspector';
import { join, resolve } from 'node:path';
import { stopCoverage, takeCoverage } from 'node:v8';
import { threadId } from 'node:worker_threads';
import { isInDist } from '../../../../common/bundles/dist';
import { messageOf } from '../../../../common/model/input-error';
import { warn } from '../../../platforms/node/warn';
import { correctCoverage, instrumentedScriptAt, pathOfScript } from './v8-coverage';

interface CoverageFile {
  result: Profiler.ScriptCoverage[];
  /** By URL. A reporter uses `lineLengths` to turn offsets into lines and columns. */
  'source-map-cache'?: Record<string, { lineLengths: number[] }>;
}

/** `beforeWriting` is the last chance to call `setInstrumentedScript`. */
export function correctCoverageAtExit(coverageFolder: string, beforeWriting: () => void): void {
  // Resolved now, since the program may change its current folder.
  const folder = resolve(coverageFolder);
  const isOfThisThread = (name: string): boolean =>
    name.startsWith(`coverage-${process.pid}-`) && name.endsWith(`-${threadId}.json`);
  process.once('exit', () => {
    try {
      beforeWriting();
      takeCoverage();
      stopCoverage();
      for (const name of readdirSync(folder).filter(isOfThisThread))
        correctFile(join(folder, name));
    } catch (error) {
      warn(`the coverage figures include trace code: ${messageOf(error)}`);
    }
  });
}

function correctFile(path: string): void {
  const file = JSON.parse(readFileSync(path, 'utf8')) as CoverageFile;
  const programScripts = file.result.filter(({ url }) => !isInDist(pathOfScript(url)));
  const result = programScripts.map(correctCoverage);
  for (const [url, cached] of Object.entries(file['source-map-cache'] ?? {})) {
    const lines = instrumentedScriptAt(url)?.originalCode.split(/[\n\u2028\u2029]/);
    if (lines) cached.lineLengths = lines.map((line) => line.length);
  }
  writeFileSync(path, JSON.stringify({ ...file, result }));
}
