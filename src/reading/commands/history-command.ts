import { formatId } from '../../common/model/address';
import { formatTimestamp } from '../../common/model/duration';
import { historyOf } from '../analysis/history';
import { defineCommand, mapLazily, TRACE_PARAMETER } from './command';

export const HISTORY = defineCommand({
  name: 'history',
  summary:
    'List the values that a name, or a path inside its value, took over time. Repeats are folded.',
  examples: ['run_1.db loss', 'run_1.db "cart.items[0].price" --in checkout'],
  parameters: {
    ...TRACE_PARAMETER,
    name: {
      type: 'text',
      word: 'required',
      help: 'A parameter, binding or function, with any path.',
    },
    in: { type: 'text', operand: 'FUNCTION', help: 'Only in the calls of this function.' },
    times: { type: 'flag', help: 'Show when each value was first recorded.' },
  },
  async answer(args, context) {
    const trace = await context.open(args.trace);
    const values = historyOf(trace, args.name, { within: args.in, onProgress: context.onProgress });
    const hasTimes = trace.run.logTimes !== 'none';
    const items = mapLazily(values, ({ text, count, first, startNs }) => ({
      text() {
        const time = args.times && hasTimes ? `@${formatTimestamp(startNs)} ` : '';
        const repeats = count > 1 ? `  (${count} times)` : '';
        return `#${formatId(first)} ${time}${text}${repeats}`;
      },
      json: () => ({
        id: formatId(first),
        value: text,
        count,
        startNs: hasTimes ? startNs : undefined,
      }),
    }));
    return { items, fails: 'ifEmpty', ifEmpty: `Nothing named ${args.name} was recorded.` };
  },
});
