// A match sets `RegExp.$1` and `RegExp.lastMatch`, which the program may be about to read. Each realm
// has its own, so the filters are matched in one that the program cannot see.
import { runInNewContext } from 'node:vm';
import type { Matcher } from '../../runtime/seam/host';

const MATCHER_FACTORY = '(pattern) => RegExp.prototype.test.bind(new RegExp(pattern))';

/** It is made on first use, since most runs have no filter. */
let makeMatcher: ((pattern: string) => Matcher) | undefined;

export function isolatedMatcherFor(pattern: string): Matcher {
  makeMatcher ??= runInNewContext(MATCHER_FACTORY) as (pattern: string) => Matcher;
  return makeMatcher(pattern);
}
