import { apply } from './builtins';
import { isObject } from './properties';

type Method = (...args: unknown[]) => unknown;

/** The part of `Activation` that is needed here. */
interface Pausable {
  pauses(): void;
  resumes(): void;
}

/**
 * `for await` and `yield*` suspend a function at points where no trace code can be put. So their
 * iterable is wrapped. The wrapper reads the same properties as the engine would, and pauses
 * `owner` whenever a step returns. A source that is not iterable is returned as it is, for the
 * engine to refuse.
 */
export function delegatedIterable(owner: Pausable, source: unknown, isAsync: boolean): unknown {
  if (source === undefined || source === null) return source;
  const methods = source as Record<symbol, unknown>;
  const asyncMethod = isAsync ? methods[Symbol.asyncIterator] : undefined;
  const method = asyncMethod ?? methods[Symbol.iterator];
  const key = method === asyncMethod && isAsync ? Symbol.asyncIterator : Symbol.iterator;
  if (typeof method !== 'function') return source;
  const getIterator = (): unknown => wrapIterator(owner, apply(method as Method, source, []));
  return { __proto__: null, [key]: getIterator };
}

function wrapIterator(owner: Pausable, iterator: unknown): unknown {
  if (!isObject(iterator)) return iterator;
  const wrapMethod = (name: string): unknown => {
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
      return wrapMethod('next');
    },
    get return(): unknown {
      return wrapMethod('return');
    },
    get throw(): unknown {
      return wrapMethod('throw');
    },
  };
}
