// Under NODE_V8_COVERAGE, which c8 and `node --test --experimental-test-coverage` set, Node writes
// V8's counts to a file as a thread ends. We have it written a moment sooner, and correct it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { Profiler } from 'node:inspector';
import { join, resolve } from 'node:path';
import { stopCoverage, takeCoverage } from 'node:v8';
import { threadId } from 'node:worker_threads';
import { isInDist } from '../../../../common/bundles/dist';
import { messageOf } from '../../../../common/model/input-error';
import { warn } from '../../../platforms/node/warn';
import { corrected, pathOfScript, shiftedScriptAt } from './v8-coverage';

interface CoverageFile {
  result: Profiler.ScriptCoverage[];
  'source-map-cache'?: Record<string, { lineLengths: number[] }>;
}

/** `beforeWriting` may note the last scripts. */
export function correctCoverageAtExit(given: string, beforeWriting: () => void): void {
  const folder = resolve(given);
  const isOwn = (name: string): boolean =>
    name.startsWith(`coverage-${process.pid}-`) && name.endsWith(`-${threadId}.json`);
  process.once('exit', () => {
    try {
      beforeWriting();
      takeCoverage();
      stopCoverage();
      for (const name of readdirSync(folder).filter(isOwn)) correctFile(join(folder, name));
    } catch (error) {
      warn(`the coverage figures include trace code: ${messageOf(error)}`);
    }
  });
}

function correctFile(path: string): void {
  const file = JSON.parse(readFileSync(path, 'utf8')) as CoverageFile;
  const result = file.result.filter(({ url }) => !isInDist(pathOfScript(url))).map(corrected);
  for (const [url, cached] of Object.entries(file['source-map-cache'] ?? {})) {
    const lines = shiftedScriptAt(url)?.code.split(/[\n\u2028\u2029]/);
    if (lines) cached.lineLengths = lines.map((line) => line.length);
  }
  writeFileSync(path, JSON.stringify({ ...file, result }));
}
