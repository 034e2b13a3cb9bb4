// The entry of a separate bundle, because the vocabulary takes megabytes. tokens.ts loads it on
// demand.
import { countTokens } from 'gpt-tokenizer/encoding/o200k_base';

/** A special token's name, such as `<|endoftext|>`, counts as plain text and causes no error. */
export function count(text: string): number {
  return countTokens(text, { disallowedSpecial: new Set() });
}
