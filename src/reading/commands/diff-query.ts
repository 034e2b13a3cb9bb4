import { changeLines } from '../../common/model/change-text';
import { ROOTS, type ScopeId } from '../../common/model/ids';
import { InputError } from '../../common/model/input-error';
import type { Pin } from '../../common/model/protocol';
import type { Trace } from '../../common/model/trace';
import { Comparison } from '../analysis/diff/comparison';
import { allDifferences, firstDivergence, type Difference } from '../analysis/diff/differences';
import { idOf, lineIn, linesTo, withResult, type Line } from '../analysis/lines';
import { oneLine } from '../analysis/one-line';
import { entryJson } from '../export/json-tree';
import { leafText, lineText } from '../export/text-tree';
import { withTimeLimit } from '../../common/files/time-limit';
import { previousRun } from '../../common/runs/previous-run';
import { mapped, query, type Item } from './query';

const SIGNS = { changed: '~', holds: '~', inserted: '+', deleted: '-' };

function parsePin(text: string): Pin {
  const [, old, next] = /^#?(\d{1,15})[:=,]#?(\d{1,15})$/.exec(text) ?? [];
  if (!old) throw new InputError(`"${text}" is not a pin. That is two ids of scopes, as in 12:15.`);
  return [Number(old), Number(next)];
}

/** Prints each difference under those of its ancestors that are not on show yet. */
class DifferencePrinter {
  private shown: Line[] = [];

  constructor(private readonly comparison: Comparison) {}

  item(difference: Difference): Item {
    return { text: () => this.text(difference), json: () => this.json(difference) };
  }

  private text(difference: Difference): string {
    const way = this.wayTo(difference.list);
    const context = way.filter((line, i) => line !== this.shown[i]);
    this.shown = way;
    const { old, new: next } = this.linesOf(difference);
    const { change } = difference;
    const line = (next ?? old)!;
    const { entry } = line;
    const texts =
      change.kind !== 'changed'
        ? [
            entry.role === 'scope'
              ? header(line)
              : leafText(entry, oneLine(entry.preview ?? entry.text)),
          ]
        : entry.role === 'scope'
          ? [`${header(line)}: ${changeLines('', change).join()}`]
          : changeLines(entry.name, change);
    return [
      ...context.map((one) => `  ${'  '.repeat(one.depth)}${header(one)}`),
      ...texts.map((text) => `${SIGNS[change.kind]} ${'  '.repeat(way.length)}${text}`),
    ].join('\n');
  }

  private json(difference: Difference): object {
    const { old, new: next } = this.linesOf(difference);
    const path = (this.shown = this.wayTo(difference.list)).map((line) => ({
      id: idOf(line),
      name: line.entry.name,
    }));
    return { ...difference.change, path, old: old && entryJson(old), new: next && entryJson(next) };
  }

  private linesOf({ oldList, list, slot }: Difference): { old?: Line; new?: Line } {
    const at = (trace: Trace, holder: ScopeId, position?: number): Line | undefined => {
      const line = position === undefined ? undefined : lineIn(trace, holder, position);
      return line && withResult(trace, line);
    };
    return {
      old: at(this.comparison.old, oldList, slot.old),
      new: at(this.comparison.next, list, slot.new),
    };
  }

  /** Takes over the lines that the last way has in common with it. */
  private wayTo(scope: ScopeId): Line[] {
    const { shown, comparison } = this;
    if (scope === ROOTS) return [];
    const known = shown.findLastIndex(({ entry }) => entry.children === scope);
    if (known >= 0) return shown.slice(0, known + 1);
    return linesTo(comparison.next, { scope, positions: [] }).map((line, i) =>
      shown[i]?.entry.children === line.entry.children ? shown[i]! : line,
    );
  }
}

function header(line: Line): string {
  return oneLine(lineText(line, { ownIds: true }), 1000);
}

export const DIFF = query({
  name: 'diff',
  summary:
    'Compare two runs: ~ is changed, + only in the new one, - only in the old. Times and line numbers do not count.',
  examples: ['run_1.db run_2.db', 'run_2.db --first', 'a.db b.db --ignore "id: \\d+" --pin 12:15'],
  parameters: {
    old: {
      type: 'text',
      word: 'required',
      help: 'The old trace. Alone, it is compared with the run before it.',
    },
    new: { type: 'text', word: 'optional', help: 'The new trace.' },
    first: { type: 'flag', help: 'Only the first divergence, in order of execution.' },
    ignore: {
      type: 'text',
      operand: 'RE',
      help: 'What this matches in "name = value" does not count.',
    },
    pin: {
      type: 'texts',
      operand: 'OLD:NEW',
      help: 'Compare these two scopes with each other, by their ids.',
    },
  },
  async answer(args, context) {
    const pins = args.pin?.map(parsePin);
    const given = await context.open(args.old);
    const other = await context.open(args.new ?? previousRun(args.old));
    const [old, next] = args.new === undefined ? [other, given] : [given, other];
    const comparison = new Comparison(old, next, { ignore: args.ignore, pins }, withTimeLimit);
    for (const share of comparison.read()) context.onProgress(share);
    const differences = args.first
      ? [firstDivergence(comparison) ?? []].flat()
      : allDifferences(comparison);
    const printer = new DifferencePrinter(comparison);
    return {
      items: mapped(differences, (one) => printer.item(one)),
      fails: 'ifAny',
      ifEmpty: 'The runs do not differ.',
    };
  },
});
