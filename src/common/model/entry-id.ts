// How people and tools name an entry: `12` is a scope, and `12.0.3` a part of its first child.
import { InputError } from './input-error';
import type { Address } from './protocol';

export function formatId({ scope, positions }: Address): string {
  return [scope, ...positions].join('.');
}

export function parseId(id: string): Address {
  if (!/^#?\d{1,15}(\.\d{1,15})*$/.test(id)) {
    throw new InputError(`"${id}" is not the id of an entry, such as 12 or 12.0.`);
  }
  const [scope = 0, ...positions] = id.replace('#', '').split('.').map(Number);
  return { scope, positions };
}
