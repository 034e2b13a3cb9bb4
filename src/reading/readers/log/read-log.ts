// Recognises and parses a text log of ppx_minidebug 2. Each run of the program appends a session to
// the log, in one of two forms: Flushing or PrintBox. The program's own output may be mixed in.
import { statSync } from 'node:fs';
import { textLines } from '../../../common/files/text-lines';
import type { RunInfo } from '../../../common/model/run-info';
import { hasBoxHeader } from './box-syntax';
import { FlushingParser, isFlushingBegin } from './flushing';
import { LogTree, type EntrySink } from './log-tree';
import { PrintBoxParser } from './printbox';

const SESSION_START = /^(\S+ )?BEGIN DEBUG SESSION( at |\s*$)/;
/** A file that shows no sign of being a log in this many characters is not taken for one. */
const MAX_PREAMBLE_LENGTH = 1 << 22;

export function isLog(path: string): boolean {
  let length = 0;
  for (const line of textLines(path)) {
    if (isSessionStart(line) || isFlushingBegin(line) || hasBoxHeader(line)) return true;
    length += line.length + 1;
    if (length > MAX_PREAMBLE_LENGTH) break;
  }
  return false;
}

/** Adds the entries of the log at `path` to `sink`, and returns what the log says of its run. */
export function readLog(
  path: string,
  sink: EntrySink,
  onProgress?: (share: number) => void,
): RunInfo {
  const tree = new LogTree(sink, { wrapsSessions: hasSeveralSessions(path) });
  const { size } = statSync(path);
  const lines = textLines(path, (bytesRead) => onProgress?.(bytesRead / size));
  return parseLog(lines, tree);
}

export function parseLog(lines: Iterable<string>, tree: LogTree): RunInfo {
  // Each session may have its own form. It is taken for PrintBox until a line shows otherwise.
  let parser: PrintBoxParser | FlushingParser = new PrintBoxParser(tree);
  let isFormKnown = false;
  for (const line of lines) {
    if (isSessionStart(line)) {
      parser.finish();
      tree.startSession(line);
      parser = new PrintBoxParser(tree);
      isFormKnown = false;
      continue;
    }
    isFormKnown ||= hasBoxHeader(line);
    if (!isFormKnown && isFlushingBegin(line)) {
      parser.finish();
      parser = new FlushingParser(tree);
      isFormKnown = true;
    }
    parser.addLine(line);
  }
  parser.finish();
  tree.finishSession();
  return tree.run;
}

function isSessionStart(line: string): boolean {
  // This runs for every line, and `includes` rules most out faster than the pattern does.
  return line.includes('BEGIN DEBUG SESSION') && SESSION_START.test(line);
}

function hasSeveralSessions(path: string): boolean {
  let sessions = 0;
  for (const line of textLines(path)) {
    if (isSessionStart(line)) sessions++;
    if (sessions > 1) return true;
  }
  return false;
}
