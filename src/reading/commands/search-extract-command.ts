// A command of ppx_minidebug's viewer. `search-extract step,phase step,loss` finds each `step` that
// has a child `phase`, and prints that step's child `loss`.
import { withTimeLimit } from '../../common/files/time-limit';
import { InputError } from '../../common/model/input-error';
import type { Trace } from '../../common/model/trace';
import { linesOf, type Line } from '../analysis/lines';
import { Pattern } from '../analysis/search/pattern';
import { eachMatch, followPatterns } from '../analysis/search/search-views';
import { textTree } from '../export/text-tree';
import { lineItem } from './line-items';
import { defineCommand, DISPLAY_PARAMETERS, mapLazily, TRACE_PARAMETER } from './command';
import { PATTERN_PARAMETERS, toSearchQuery, type SearchArguments } from './search-arguments';

/** A subtree with more lines than this is never taken for a repeat. */
const MAX_COMPARED_LINES = 10_000;

export const SEARCH_EXTRACT = defineCommand({
  name: 'search-extract',
  summary:
    'Wherever one path of patterns fits, print what another leads to, unless it is as before.',
  examples: ['run_1.db "step,phase" "step,loss"'],
  parameters: {
    ...TRACE_PARAMETER,
    searchPath: {
      type: 'text',
      word: 'required',
      help: 'Patterns with commas between, each for a child of the one before.',
    },
    extractPath: {
      type: 'text',
      word: 'required',
      help: 'The same, and with the same first pattern.',
    },
    ...PATTERN_PARAMETERS,
    ...DISPLAY_PARAMETERS,
  },
  async answer(args, context) {
    const [start = '', ...searchSteps] = args.searchPath.split(',');
    const [extractStart, ...extractSteps] = args.extractPath.split(',');
    if (start !== extractStart || start === '') {
      throw new InputError('The two paths must begin with the same pattern.');
    }
    const trace = await context.open(args.trace);
    const searchArgs = { ...args, glob: true };
    const searchPatterns = searchSteps.map((step) => toPattern(step, searchArgs));
    const extractPatterns = extractSteps.map((step) => toPattern(step, searchArgs));

    function* extractedLines(): Generator<Line> {
      const startQuery = toSearchQuery(start, searchArgs);
      let previousText: string | undefined;
      for (const readMatch of eachMatch(trace, startQuery, withTimeLimit, context.onProgress)) {
        const match = readMatch();
        if (!followPatterns(trace, match, searchPatterns)) continue;
        const extracted = followPatterns(trace, match, extractPatterns);
        if (!extracted) continue;
        const root = { ...extracted, depth: 0 };
        const text = comparableText(trace, root);
        const isRepeat = text !== undefined && text === previousText;
        previousText = text;
        if (!isRepeat) yield* linesOf(trace, { ...args, root });
      }
    }
    const items = mapLazily(extractedLines(), (line) => lineItem(line, { ...args, ownIds: true }));
    return { items, fails: 'ifEmpty', ifEmpty: 'No match.' };
  },
});

function toPattern(step: string, args: SearchArguments): Pattern {
  const { text, isRegex, matchesCase } = toSearchQuery(step, args);
  return new Pattern(text, isRegex, withTimeLimit, matchesCase);
}

/** A subtree as text with no ids or times. Returns nothing if the subtree is too large. */
function comparableText(trace: Trace, root: Line): string | undefined {
  const texts: string[] = [];
  for (const text of textTree(trace, { root })) {
    if (texts.length === MAX_COMPARED_LINES) return undefined;
    texts.push(text);
  }
  return texts.join('\n');
}
