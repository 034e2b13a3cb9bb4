// Shows the differences between two runs, each under the scopes that lead to it:
//
//     [debug] main #1
//       [debug] price #7
//   ~     base = 4 → 25
import { changeLines } from '../../common/model/change-text';
import type { Change, Entry } from '../../common/model/entry';
import { signOf } from '../../common/model/entry-text';
import { ROOTS, type ScopeId } from '../../common/model/ids';
import type { Trace } from '../../common/model/trace';
import type { Comparison } from '../analysis/diff/comparison';
import type { Difference } from '../analysis/diff/differences';
import { idOf, lineIn, linesTo, withResult, type Line } from '../analysis/lines';
import { oneLine } from '../analysis/one-line';
import { entryJson } from '../export/json-tree';
import { briefText, leafText, lineText } from '../export/text-tree';
import type { AnswerItem } from './command';

const SIGNS = { changed: '~', holds: '~', inserted: '+', deleted: '-' };
const MAX_HEADER_LENGTH = 1000;

/** Items must be rendered in order, since each leaves out the scopes that the one before showed. */
export class DifferencePrinter {
  /** The ancestors of the last difference that was rendered. */
  private ancestors: Line[] = [];

  constructor(private readonly comparison: Comparison) {}

  item(difference: Difference): AnswerItem {
    return { text: () => this.text(difference), json: () => this.json(difference) };
  }

  private text(difference: Difference): string {
    const previous = this.ancestors;
    const ancestors = this.moveTo(difference.list);
    const newAncestors = ancestors.filter((line, i) => line !== previous[i]);
    const { oldLine, newLine } = this.linesOf(difference);
    const { change } = difference;
    const prefix = `${SIGNS[change.kind]} ${indentation(ancestors.length)}`;
    return [
      ...newAncestors.map((line) => `  ${indentation(line.depth)}${header(line)}`),
      ...changeTexts((newLine ?? oldLine)!, change).map((text) => prefix + text),
    ].join('\n');
  }

  private json(difference: Difference): object {
    const { oldLine, newLine } = this.linesOf(difference);
    const ancestors = this.moveTo(difference.list);
    return {
      ...difference.change,
      path: ancestors.map((line) => ({ id: idOf(line), name: line.entry.name })),
      old: oldLine && entryJson(oldLine),
      new: newLine && entryJson(newLine),
    };
  }

  /** An inserted entry has no old line, and a deleted one has no new line. */
  private linesOf({ oldList, list, aligned }: Difference): {
    oldLine?: Line;
    newLine?: Line;
  } {
    return {
      oldLine: lineAt(this.comparison.oldTrace, oldList, aligned.old),
      newLine: lineAt(this.comparison.newTrace, list, aligned.new),
    };
  }

  /** Makes `ancestors` the path down to `scope` in the new run, and returns it. */
  private moveTo(scope: ScopeId): Line[] {
    this.ancestors = scope === ROOTS ? [] : this.pathTo(scope);
    return this.ancestors;
  }

  /** Reuses the line objects that the previous path shares, so that they compare as identical. */
  private pathTo(scope: ScopeId): Line[] {
    const previous = this.ancestors;
    const depth = previous.findLastIndex(({ entry }) => entry.children === scope);
    if (depth !== -1) return previous.slice(0, depth + 1);
    return linesTo(this.comparison.newTrace, { scope, positions: [] }).map((line, i) =>
      previous[i]?.entry.children === line.entry.children ? previous[i]! : line,
    );
  }
}

function lineAt(trace: Trace, parent: ScopeId, position: number | undefined): Line | undefined {
  const line = position === undefined ? undefined : lineIn(trace, parent, position);
  return line && withResult(trace, line);
}

function changeTexts(line: Line, change: Change): string[] {
  const { entry } = line;
  const isScope = entry.role === 'scope';
  if (change.kind !== 'changed') {
    return [isScope ? header(line) : briefLine(entry)];
  }
  if (isScope) return [`${header(line)}: ${changeLines('', change).join()}`];
  const lines = changeLines(
    entry.name,
    change,
    entry.role === 'output' ? signOf(entry) : undefined,
  );
  return entry.role === 'mutation' ? lines.map((text) => `${text}  (at the call's end)`) : lines;
}

function briefLine(entry: Entry): string {
  if (entry.role === 'mutation') return oneLine(briefText(entry), MAX_HEADER_LENGTH);
  return leafText(entry, oneLine(entry.preview ?? entry.text));
}

function header(line: Line): string {
  return oneLine(lineText(line, { ownIds: true }), MAX_HEADER_LENGTH);
}

function indentation(depth: number): string {
  return '  '.repeat(depth);
}
