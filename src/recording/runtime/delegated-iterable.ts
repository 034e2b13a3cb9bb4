import { apply, isObject } from './builtins';

type Method = (...args: unknown[]) => unknown;

interface Pausable {
  pauses(): void;
  resumes(): void;
}

/**
 * `for await` and `yield*` suspend a function where no code can be put. So they get a stand-in for
 * their iterable, which reads the same properties and pauses `owner` whenever a step returns.
 */
export function delegatedIterable(owner: Pausable, source: unknown, isAsync: boolean): unknown {
  if (source === undefined || source === null) return source;
  const methods = source as Record<symbol, unknown>;
  const asyncMethod = isAsync ? methods[Symbol.asyncIterator] : undefined;
  const method = asyncMethod ?? methods[Symbol.iterator];
  const key = method === asyncMethod && isAsync ? Symbol.asyncIterator : Symbol.iterator;
  if (typeof method !== 'function') return source;
  return { __proto__: null, [key]: () => standIn(owner, apply(method as Method, source, [])) };
}

function standIn(owner: Pausable, iterator: unknown): unknown {
  if (!isObject(iterator)) return iterator;
  const step = (name: string): unknown => {
    const method = (iterator as Record<string, unknown>)[name];
    if (typeof method !== 'function') return method;
    return (...args: unknown[]): unknown => {
      owner.resumes();
      try {
        return apply(method as Method, iterator, args);
      } finally {
        owner.pauses();
      }
    };
  };
  return {
    get next(): unknown {
      return step('next');
    },
    get return(): unknown {
      return step('return');
    },
    get throw(): unknown {
      return step('throw');
    },
  };
}
