// Fits an answer into a number of tokens, for an AI assistant. The text ends with remarks in square
// brackets that say what was left out and how to ask for it.
import { InputError } from '../../common/model/input-error';
import { abbreviate, plural, showControls } from '../../common/model/text';
import { AnswerPage, type Paging } from './answer-page';
import type { Answer, AnswerItem } from './command';
import { countTokens } from './tokens';

export const MIN_TOKENS = 150;
export const MAX_TOKENS = 200_000;

/** Set aside for the remarks while items are gathered. The whole text is counted at the end. */
const TOKENS_FOR_REMARKS = 70;
// An item may have as many characters as the budget has tokens, within these bounds.
const MIN_ITEM_LENGTH = 200;
const MAX_ITEM_LENGTH = 20_000;
const MAX_TRIED_DEPTH = 64;
// A sole item that is still too long is cut to this share again and again, down to this length.
const SHRINK_SHARE = 0.7;
const MIN_SHRUNK_LENGTH = 20;

export interface Budget extends Paging {
  maxTokens: number;
  /** Writes an argument as the user would, such as `--max-depth 2` or `maxDepth=2`. */
  formatArgument(parameter: string, value: number): string;
  /** Sentences to add to the remarks. This is called after the items have been read. */
  notices(): string[];
}

/** The items that fit the budget, and what was left out. */
interface Selection {
  texts: string[];
  /** The depth that a tree was limited to, so that it would fit. */
  depthLimit?: number;
  hasMoreItems: boolean;
  hasDeeperEntries: boolean;
  shortenedCount: number;
  /** Also counts the items that `offset` skipped. */
  seenCount: number;
}

export function withinBudget(answer: Answer, budget: Budget): { text: string; isEmpty: boolean } {
  if (budget.maxTokens < MIN_TOKENS || budget.maxTokens > MAX_TOKENS) {
    throw new InputError(`The budget must be from ${MIN_TOKENS} to ${MAX_TOKENS} tokens.`);
  }
  const selection = select(answer, { ...budget, limit: budget.limit ?? answer.limit });
  return { text: render(answer, selection, budget), isEmpty: selection.seenCount === 0 };
}

/**
 * Of a tree that does not fit, the top levels say more than the first branch down to its leaves.
 */
function select({ items, toDepth }: Answer, budget: Budget): Selection {
  const whole = takeWhileFitting(items, budget);
  const isPaged = (budget.offset ?? 0) > 0 || budget.limit !== undefined;
  if (!whole.hasMoreItems || !toDepth || isPaged) return whole;

  let depthLimit = 1;
  let best = takeWhileFitting(toDepth(depthLimit), budget);
  while (!best.hasMoreItems && best.hasDeeperEntries && depthLimit < MAX_TRIED_DEPTH) {
    const deeper = takeWhileFitting(toDepth(depthLimit + 1), budget);
    if (deeper.hasMoreItems) break;
    best = deeper;
    depthLimit++;
  }
  return { ...best, depthLimit };
}

/** The first item is always taken, even if it is over the budget by itself. */
function takeWhileFitting(items: Iterable<AnswerItem>, budget: Budget): Selection {
  const { maxTokens } = budget;
  const maxLength = Math.min(MAX_ITEM_LENGTH, Math.max(MIN_ITEM_LENGTH, maxTokens));
  const page = new AnswerPage(items, budget);
  const texts: string[] = [];
  let tokens = TOKENS_FOR_REMARKS;
  let isFull = false;
  let hasDeeperEntries = false;
  let shortenedCount = 0;
  for (const item of page) {
    const fullText = item.text();
    const text = showControls(abbreviate(fullText, maxLength)).toWellFormed();
    tokens += countTokens(`${text}\n`);
    isFull = tokens > maxTokens && texts.length > 0;
    if (isFull) break;
    texts.push(text);
    if (fullText.length > maxLength) shortenedCount++;
    if (item.isCut) hasDeeperEntries = true;
  }
  const hasMoreItems = isFull || page.hasMore;
  return { texts, hasMoreItems, hasDeeperEntries, shortenedCount, seenCount: page.seen };
}

/**
 * Joins the heading, the items and the remarks, and gives up one piece after another until they
 * fit.
 */
function render(answer: Answer, selection: Selection, budget: Budget): string {
  const { maxTokens } = budget;
  const { texts } = selection;
  // A character can take several tokens, so only a text this short is sure to fit.
  const safeLength = maxTokens / 4;
  const heading =
    answer.heading === undefined ? [] : [abbreviate(showControls(answer.heading), safeLength)];
  const notices = budget.notices().map((notice) => abbreviate(showControls(notice), maxTokens));
  for (;;) {
    const remarks = [...remarksOn(answer, selection, budget), ...notices];
    const footer = remarks.length > 0 ? [`[${remarks.join(' ')}]`] : [];
    const text = [...heading, ...texts, ...footer].join('\n');
    if (countTokens(`${text}\n`) <= maxTokens) return text;

    const [firstText = ''] = texts;
    if (texts.length > 1) {
      texts.pop();
      selection.hasMoreItems = true;
    } else if (firstText.length > MIN_SHRUNK_LENGTH) {
      texts[0] = abbreviate(firstText, Math.floor(SHRINK_SHARE * firstText.length));
      selection.shortenedCount = 1;
    } else {
      const dropped = notices.pop() ?? heading.pop();
      if (!dropped) return abbreviate(text, safeLength);
    }
  }
}

function remarksOn(answer: Answer, selection: Selection, budget: Budget): string[] {
  const { texts, depthLimit, hasMoreItems, shortenedCount } = selection;
  const remarks: string[] = [];
  if (texts.length === 0 && !hasMoreItems) {
    const skippedAll = selection.seenCount > 0;
    remarks.push(skippedAll ? 'There is nothing at that offset.' : (answer.ifEmpty ?? 'Nothing.'));
  }
  if (selection.hasDeeperEntries) {
    remarks.push('Left out: what is under the entries that end in …; ask show for their ids.');
  }
  if (hasMoreItems) {
    const depth =
      depthLimit === undefined ? '' : `${budget.formatArgument('maxDepth', depthLimit)} `;
    const offset = budget.formatArgument('offset', (budget.offset ?? 0) + texts.length);
    remarks.push(`More follows: ask again with ${depth}${offset}.`);
  }
  if (shortenedCount > 0) {
    const shortened = plural(shortenedCount, 'long entry was', 'long entries were');
    const largerBudget = budget.formatArgument('maxTokens', 2 * budget.maxTokens);
    remarks.push(`${shortened} cut; ${largerBudget} shows more.`);
  }
  return remarks;
}
