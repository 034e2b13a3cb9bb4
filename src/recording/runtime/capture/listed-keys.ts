// Which of an object's properties are recorded.
import { getOwnPropertyDescriptor, getOwnPropertySymbols, keys } from '../builtins';

export type ListedKey = string | symbol;

/** The engine makes these properties of errors non-enumerable, but they are worth seeing. */
const HIDDEN_ERROR_KEYS = ['cause', 'errors', 'error', 'suppressed'];

/** The object's own enumerable keys: the strings, and then the symbols. */
export function keysOfObject(object: object): ListedKey[] {
  const listed: ListedKey[] = keys(object);
  addEnumerableSymbols(listed, object);
  return listed;
}

/** The name and the message are left out because the error's label has them. */
export function keysOfError(error: object): ListedKey[] {
  const listed: ListedKey[] = [];
  const enumerable = keys(error);
  for (let i = 0; i < enumerable.length; i++) {
    const key = enumerable[i]!;
    if (key !== 'name' && key !== 'message' && key !== 'stack') listed[listed.length] = key;
  }
  for (let i = 0; i < HIDDEN_ERROR_KEYS.length; i++) {
    const key = HIDDEN_ERROR_KEYS[i]!;
    if (getOwnPropertyDescriptor(error, key)?.enumerable === false) listed[listed.length] = key;
  }
  addEnumerableSymbols(listed, error);
  return listed;
}

function addEnumerableSymbols(listed: ListedKey[], object: object): void {
  const symbols = getOwnPropertySymbols(object);
  for (let i = 0; i < symbols.length; i++) {
    const symbol = symbols[i]!;
    if (getOwnPropertyDescriptor(object, symbol)?.enumerable) listed[listed.length] = symbol;
  }
}
