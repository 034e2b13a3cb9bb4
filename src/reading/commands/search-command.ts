import { withTimeLimit } from '../../common/files/time-limit';
import { isScopeList } from '../../common/model/ids';
import { InputError } from '../../common/model/input-error';
import type { SearchQuery } from '../../common/model/protocol';
import { plural } from '../../common/model/text';
import type { Trace } from '../../common/model/trace';
import { idOf, withResult, type Line } from '../analysis/lines';
import type { MatchSet } from '../analysis/search/match-set';
import {
  eachMatch,
  matchTree,
  searchAll,
  innermostScopesWithAll,
} from '../analysis/search/search-views';
import { entryJson } from '../export/json-tree';
import { headerText, indentedText, leafText, outcomeText, stackText } from '../export/text-tree';
import { pickedLineItems } from './line-items';
import { defineCommand, DISPLAY_PARAMETERS, mapLazily, TRACE_PARAMETER } from './command';
import type { Answer, CommandContext, DisplayArguments, AnswerItem } from './command';
import {
  CONDITION_PARAMETERS,
  PATTERN_PARAMETERS,
  toSearchQuery,
  VIEW_PARAMETERS,
  type SearchArguments,
} from './search-arguments';

export const SEARCH = defineCommand({
  name: 'search',
  summary:
    'Find entries by name, value or location. With several patterns, find the smallest scopes that hold them all.',
  examples: [
    'run_1.db "amount = 40"',
    'run_1.db timeout --ancestors --quiet-path "^main$"',
    'run_1.db --threw --depth 1',
    'run_1.db alice refund',
    'run_1.db --object 3',
  ],
  parameters: {
    ...TRACE_PARAMETER,
    patterns: {
      type: 'texts',
      word: 'optional',
      operand: 'PATTERN',
      help: 'Text to look for. Its case counts only if it has a capital letter.',
    },
    ...PATTERN_PARAMETERS,
    ...CONDITION_PARAMETERS,
    ...VIEW_PARAMETERS,
    ...DISPLAY_PARAMETERS,
  },
  answer: search,
});

export async function search(args: SearchArguments, context: CommandContext): Promise<Answer> {
  return { items: await findItems(args, context), fails: 'ifEmpty', ifEmpty: 'No match.' };
}

async function findItems(
  args: SearchArguments,
  context: CommandContext,
): Promise<Iterable<AnswerItem>> {
  const { patterns = [], ancestors, prune, depth, quietPath } = args;
  const hasCondition = args.threw || args.calls || args.slowerThan || args.object !== undefined;
  if (!patterns.some(Boolean) && !hasCondition) {
    throw new InputError('Give a pattern to search for, or a condition such as --threw.');
  }
  // With only conditions, the pattern is the empty one, which matches every entry.
  const queries = (patterns.length > 0 ? patterns : ['']).map((text) => toSearchQuery(text, args));
  const trace = await context.open(args.trace);
  const findAll = (query: SearchQuery): MatchSet =>
    searchAll(trace, query, withTimeLimit, context.onProgress);

  if (queries.length > 1) {
    if (prune || depth !== undefined) throw new InputError('--prune and --depth take one pattern.');
    const scopes = innermostScopesWithAll(trace, queries.map(findAll));
    return pickedLineItems(trace, ancestors ? withAncestors(scopes) : scopes, args);
  }

  const query = queries[0]!;
  const showsTree = ancestors || prune || depth !== undefined || quietPath;
  if (showsTree) {
    const options = { ...args, maxDepth: depth ?? args.maxDepth, withSubtrees: prune };
    return mapLazily(matchTree(trace, findAll(query), options), (line) => treeItem(line, args));
  }
  // A flat list can be printed while the search is still going on.
  const matches = eachMatch(trace, query, withTimeLimit, context.onProgress);
  return mapLazily(matches, (readLine) => matchItem(trace, readLine, args));
}

/** Puts before each line those of its ancestors that have not been shown yet. */
function* withAncestors(lines: Iterable<Line>): Generator<Line> {
  const shown = new WeakSet<Line>();
  for (const line of lines) {
    const newAncestors: Line[] = [];
    for (let above = line.parent; above && !shown.has(above); above = above.parent) {
      newAncestors.push(above);
      shown.add(above);
    }
    yield* newAncestors.reverse();
    yield { ...line, depth: line.parent ? line.parent.depth + 1 : 0 };
  }
}

/** A match in a flat list. `readLine` is called only if the match is shown. */
function matchItem(trace: Trace, readLine: () => Line, display: DisplayArguments): AnswerItem {
  const parentNameOf = ({ list }: Line): string | undefined =>
    isScopeList(list) ? trace.scopeInfo(list)?.label.name : undefined;
  return {
    text() {
      const line = withResult(trace, readLine());
      const { entry } = line;
      if (entry.role === 'scope') {
        return `#${idOf(line)} ${headerText(line, { times: display.times })}${outcomeText(entry)}`;
      }
      const parentName = parentNameOf(line);
      const where = parentName && parentName !== entry.name ? `  (in ${parentName})` : '';
      const text = `#${idOf(line)} ${leafText(entry, entry.preview ?? entry.text)}${where}`;
      return text + stackText(entry, display);
    },
    json() {
      const line = withResult(trace, readLine());
      return { ...entryJson(line), in: parentNameOf(line) };
    },
  };
}

/** A line in the tree of matches. A match has a `*` before it. */
function treeItem(line: Line, display: DisplayArguments): AnswerItem {
  const { isMatch, matchesUnder, depth } = line;
  const bullet = isMatch ? '* ' : '  ';
  const count = matchesUnder ? ` ${plural(matchesUnder, 'match', 'matches')}` : '';
  return {
    text: () => bullet + indentedText(line, { ...display, ownIds: true }) + count,
    json: () => ({ depth, ...entryJson(line) }),
  };
}
