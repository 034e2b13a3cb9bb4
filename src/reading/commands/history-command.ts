import { formatId } from '../../common/model/address';
import { formatTimestamp } from '../../common/model/duration';
import { skippedText } from '../../common/model/entry-text';
import { historyOf } from '../analysis/history';
import { defineCommand, mapLazily, TRACE_PARAMETER } from './command';

export const HISTORY = defineCommand({
  name: 'history',
  summary:
    'List the values that a name, or a path inside its value, took over time, with its writes. Repeats are folded.',
  examples: [
    'run_1.db loss',
    'run_1.db "cart.items[0].price" --in checkout',
    'run_1.db "this.#balance"',
  ],
  parameters: {
    ...TRACE_PARAMETER,
    name: {
      type: 'text',
      word: 'required',
      help: 'A parameter, binding or function, or this, with any path.',
    },
    in: { type: 'text', operand: 'FUNCTION', help: 'Only in the calls of this function.' },
    times: { type: 'flag', help: 'Show when each value was first recorded.' },
  },
  async answer(args, context) {
    const trace = await context.open(args.trace);
    const values = historyOf(trace, args.name, { within: args.in, onProgress: context.onProgress });
    const hasTimes = trace.run.logTimes !== 'none';
    const items = mapLazily(values, ({ text, target, count, skippedWrites, first, startNs }) => ({
      text() {
        const time = args.times && hasTimes ? `@${formatTimestamp(startNs)} ` : '';
        const repeats = count > 1 ? `  (${count} times)` : '';
        const skipped = skippedWrites ? `  (${skippedText(skippedWrites)})` : '';
        const value = target ? `${target} = ${text}` : text;
        return `#${formatId(first)} ${time}${value}${skipped}${repeats}`;
      },
      json: () => ({
        id: formatId(first),
        target,
        value: text,
        count,
        skippedWrites: skippedWrites || undefined,
        startNs: hasTimes ? startNs : undefined,
      }),
    }));
    return { items, fails: 'ifEmpty', ifEmpty: `Nothing named ${args.name} was recorded.` };
  },
});
