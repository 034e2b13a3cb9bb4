import { createRequire } from 'node:module';
import type * as Tokenizer from './tokenizer';

let tokenizer: typeof Tokenizer | undefined;

/** In OpenAI's `o200k_base` encoding. */
export function countTokens(text: string): number {
  return (tokenizer ??= createRequire(__filename)('./tokenizer') as typeof Tokenizer).count(text);
}
