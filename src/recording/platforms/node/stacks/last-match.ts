// Every match of a regular expression sets `RegExp.$1` and its relatives, and Node's own code for
// paths and source maps uses such expressions. A program may be about to read those properties.
import { execRegExp, indexOf } from '../../../runtime/builtins';

const SafeRegExp = RegExp;
const GROUP_KEYS = ['$1', '$2', '$3', '$4', '$5', '$6', '$7', '$8', '$9'] as const;

/** Runs `work`, and then makes a match that sets the properties to what they were before. */
export function keepingLastMatch<T>(work: () => T): T {
  const { leftContext, lastMatch, rightContext, lastParen } = SafeRegExp;
  const groups: string[] = [];
  for (let i = 0; i < GROUP_KEYS.length; i++) groups[i] = SafeRegExp[GROUP_KEYS[i]!];
  try {
    return work();
  } finally {
    // A tenth group sets `lastParen` and nothing else.
    groups[groups.length] = lastParen;
    const text = leftContext + lastMatch + rightContext;
    let captures = '';
    for (let i = 0; i < groups.length; i++) {
      const group = groups[i]!;
      captures += group === '' ? '()' : `(?=[^]{${indexOf(text, group)}}([^]{${group.length}}))`;
    }
    const start = leftContext.length;
    const pattern = new SafeRegExp(`(?<=^${captures}[^]{${start}})[^]{${lastMatch.length}}`, 'y');
    pattern.lastIndex = start;
    execRegExp(pattern, text);
  }
}
