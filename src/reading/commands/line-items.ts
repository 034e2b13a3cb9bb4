// Lines of the tree as the items of an answer.
import type { Trace } from '../../common/model/trace';
import { withResult, type Line } from '../analysis/lines';
import { entryJson } from '../export/json-tree';
import { indentedText, type TextOptions } from '../export/text-tree';
import { mapLazily, type DisplayArguments, type AnswerItem } from './command';

export function lineItem(line: Line, options: TextOptions): AnswerItem {
  return {
    text: () => indentedText(line, options),
    json: () => ({ depth: line.depth, ...entryJson(line) }),
    isCut: line.isCut,
  };
}

/** For lines that were picked out of the tree. Each shows its id, so that it can be found again. */
export function pickedLineItems(
  trace: Trace,
  lines: Iterable<Line>,
  display: DisplayArguments,
): Iterable<AnswerItem> {
  const options = { ...display, ownIds: true };
  return mapLazily(lines, (line) =>
    lineItem(display.valuesFirst ? withResult(trace, line) : line, options),
  );
}
