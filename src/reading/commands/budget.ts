// An answer in no more than so many tokens, which says what it left out and how to get that.
import { InputError } from '../../common/model/input-error';
import { abbreviate, plural, showControls } from '../../common/model/text';
import { Page, type Paging } from './page';
import type { Answer, Item } from './query';
import { countTokens } from './tokens';

export const MIN_TOKENS = 150;
export const MAX_TOKENS = 200_000;
/** Kept for the closing remark while lines are gathered. The whole is counted again at the end. */
const REMARK_TOKENS = 70;
/** An item gets this many characters for each token of the budget, within these bounds. */
const ITEM_LENGTH = { perToken: 1, least: 200, most: 20_000 };
const MAX_TRIED_DEPTH = 64;

export interface Budget extends Paging {
  maxTokens: number;
  /** How the reader sets a parameter, such as `--max-depth 2`. */
  spell(parameter: string, value: number): string;
  /** Sentences that must be part of the reply; asked for once the items have been read. */
  notices(): string[];
}

interface Fitted {
  lines: string[];
  hasMore: boolean;
  shortened: number;
  hasDeeper: boolean;
  /** Including those that were skipped. */
  seen: number;
}

export function withinBudget(answer: Answer, budget: Budget): { text: string; isEmpty: boolean } {
  const { maxTokens, offset = 0 } = budget;
  if (maxTokens < MIN_TOKENS || maxTokens > MAX_TOKENS) {
    throw new InputError(`The budget must be from ${MIN_TOKENS} to ${MAX_TOKENS} tokens.`);
  }
  const paging = { ...budget, limit: budget.limit ?? answer.limit };
  let fitted = fit(answer.items, paging);
  let depth: number | undefined;
  // An overview is worth more than the first branch to its very end.
  if (fitted.hasMore && answer.toDepth && offset === 0 && paging.limit === undefined) {
    fitted = fit(answer.toDepth((depth = 1)), paging);
    while (!fitted.hasMore && fitted.hasDeeper && depth < MAX_TRIED_DEPTH) {
      const deeper = fit(answer.toDepth(depth + 1), paging);
      if (deeper.hasMore) break;
      [fitted, depth] = [deeper, depth + 1];
    }
  }
  const { lines } = fitted;
  const heading =
    answer.heading === undefined ? [] : [abbreviate(showControls(answer.heading), maxTokens / 4)];
  const notices = budget.notices().map((one) => abbreviate(showControls(one), maxTokens));
  for (;;) {
    const remarks = [...remarksOn(fitted, depth, budget), ...notices];
    if (lines.length === 0 && !fitted.hasMore)
      remarks.unshift(
        fitted.seen ? 'There is nothing at that offset.' : (answer.ifEmpty ?? 'Nothing.'),
      );
    const text = [...heading, ...lines, ...(remarks.length ? [`[${remarks.join(' ')}]`] : [])].join(
      '\n',
    );
    if (countTokens(`${text}\n`) <= maxTokens) return { text, isEmpty: fitted.seen === 0 };
    if (lines.length > 1) {
      lines.pop();
      fitted.hasMore = true;
    } else if (lines[0] && lines[0].length > 20) {
      lines[0] = abbreviate(lines[0], Math.floor(0.7 * lines[0].length));
      fitted.shortened = 1;
    } else if (!(notices.pop() ?? heading.pop()))
      return { text: abbreviate(text, maxTokens / 4), isEmpty: fitted.seen === 0 };
  }
}

function fit(items: Iterable<Item & { isCut?: boolean }>, budget: Budget): Fitted {
  const { maxTokens } = budget;
  const { perToken, least, most } = ITEM_LENGTH;
  const length = Math.min(most, Math.max(least, perToken * maxTokens));
  const fitted: Fitted = { lines: [], hasMore: false, shortened: 0, hasDeeper: false, seen: 0 };
  const page = new Page(items, budget);
  let tokens = REMARK_TOKENS;
  for (const item of page) {
    const whole = item.text();
    const text = showControls(abbreviate(whole, length)).toWellFormed();
    tokens += countTokens(`${text}\n`);
    if ((fitted.hasMore = tokens > maxTokens && fitted.lines.length > 0)) break;
    fitted.lines.push(text);
    if (whole.length > length) fitted.shortened++;
    fitted.hasDeeper ||= item.isCut === true;
  }
  return { ...fitted, hasMore: fitted.hasMore || page.hasMore, seen: page.seen };
}

function remarksOn(fitted: Fitted, depth: number | undefined, budget: Budget): string[] {
  const { lines, hasMore, shortened, hasDeeper } = fitted;
  const next = [
    ...(depth === undefined ? [] : [budget.spell('maxDepth', depth)]),
    budget.spell('offset', (budget.offset ?? 0) + lines.length),
  ];
  const remarks = [
    hasDeeper && 'Left out: what is under the entries that end in …; ask show for their ids.',
    hasMore && `More follows: ask again with ${next.join(' ')}.`,
    shortened > 0 &&
      `${plural(shortened, 'long entry was', 'long entries were')} cut; ${budget.spell('maxTokens', 2 * budget.maxTokens)} shows more.`,
  ];
  return remarks.filter((remark) => remark !== false);
}
