import { loadBundle } from '../../common/bundles/dist';
import type * as Tokenizer from './tokenizer';

let tokenizer: typeof Tokenizer | undefined;

/** Counts in OpenAI's `o200k_base` encoding. The first call loads the tokenizer's bundle. */
export function countTokens(text: string): number {
  tokenizer ??= loadBundle<typeof Tokenizer>('tokenizer');
  return tokenizer.count(text);
}
