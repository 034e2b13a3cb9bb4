import { statSync } from 'node:fs';
import { textLines } from '../../../common/files/text-lines';
import type { RunInfo } from '../../../common/model/run-info';
import { branchDepthOf, headerIn } from './box-nodes';
import { FlushingParser, isFlushingLine } from './flushing';
import { LogTree, type Rows } from './log-tree';
import { PrintBoxParser } from './printbox';

const SESSION = 'BEGIN DEBUG SESSION';
/** A file with no sign of a log in this many characters is refused. */
const MAX_PREAMBLE = 1 << 22;

function isSessionStart(line: string): boolean {
  return line.includes(SESSION) && /^(\S+ )?BEGIN DEBUG SESSION( at |\s*$)/.test(line);
}

function hasBoxHeader(line: string): boolean {
  return headerIn(line.slice(2 * branchDepthOf(line))) !== undefined;
}

export function isLog(path: string): boolean {
  let length = 0;
  for (const line of textLines(path)) {
    if (isSessionStart(line) || isFlushingLine(line) || hasBoxHeader(line)) return true;
    if ((length += line.length + 1) > MAX_PREAMBLE) break;
  }
  return false;
}

/** Reads ppx_minidebug 2's text log at `path` into `rows`. */
export function readLog(path: string, rows: Rows, onProgress?: (share: number) => void): RunInfo {
  let sessions = 0;
  for (const line of textLines(path)) if (isSessionStart(line) && ++sessions > 1) break;
  const { size } = statSync(path);
  const lines = textLines(path, (bytes) => onProgress?.(bytes / size));
  return parseLog(lines, new LogTree(rows, sessions > 1));
}

export function parseLog(lines: Iterable<string>, tree: LogTree): RunInfo {
  // Each session may have its own form. Until a line of the other shows, it is taken for PrintBox.
  let parser: PrintBoxParser | FlushingParser = new PrintBoxParser(tree);
  let isDecided = false;
  for (const line of lines) {
    if (isSessionStart(line)) {
      parser.finish();
      tree.startSession(line);
      [parser, isDecided] = [new PrintBoxParser(tree), false];
      continue;
    }
    isDecided ||= hasBoxHeader(line);
    if (!isDecided && isFlushingLine(line)) {
      parser.finish();
      [parser, isDecided] = [new FlushingParser(tree), true];
    }
    parser.take(line);
  }
  parser.finish();
  tree.finish();
  return tree.run;
}
