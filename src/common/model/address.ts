import type { ScopeId } from './ids';
import { InputError } from './input-error';

/**
 * Names one row of the tree: start at `scope`, and take the child at each position in turn. With no
 * positions it names the scope itself. As text, `12.0.3` is part 3 of the first child of scope 12.
 */
export interface Address {
  scope: ScopeId;
  positions: number[];
}

/** The text by which commands and their users name an entry. */
export function formatId({ scope, positions }: Address): string {
  return [scope, ...positions].join('.');
}

/** Reads what `formatId` gives, with or without a leading `#`. */
export function parseId(id: string): Address {
  if (!/^#?\d{1,15}(\.\d{1,15})*$/.test(id)) {
    throw new InputError(`"${id}" is not the id of an entry, such as 12 or 12.0.`);
  }
  const [scope = 0, ...positions] = id.replace('#', '').split('.').map(Number);
  return { scope, positions };
}
