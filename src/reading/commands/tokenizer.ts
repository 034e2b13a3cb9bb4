// A bundle of its own, since the vocabulary is megabytes long.
import { countTokens } from 'gpt-tokenizer/encoding/o200k_base';

/** Text that spells a special token is counted as the text that it is. */
export function count(text: string): number {
  return countTokens(text, { disallowedSpecial: new Set() });
}
