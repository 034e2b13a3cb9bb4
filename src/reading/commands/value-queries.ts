// The queries that follow values through a run.
import { formatId } from '../../common/model/address';
import { formatTimestamp } from '../../common/model/duration';
import type { NonFiniteOrigin } from '../../common/model/numbers';
import { batchesOf, Reach } from '../analysis/entries';
import { historyOf } from '../analysis/history';
import { NonFiniteFinder } from '../analysis/numbers/non-finite';
import { originOf } from '../analysis/numbers/origin';
import { oneLine } from '../analysis/one-line';
import { mapped, query, TRACE, type Item } from './query';

/** Of a longer path from the root, the text shows this many scopes at each end. */
const PATH_ENDS = 8;

export const HISTORY = query({
  name: 'history',
  summary:
    'List the values that a name, or a path inside its value, took over time. Repeats are folded.',
  examples: ['run_1.db loss', 'run_1.db "cart.items[0].price" --in checkout'],
  parameters: {
    ...TRACE,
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
    const spells = historyOf(trace, args.name, { within: args.in, onProgress: context.onProgress });
    const hasTimes = trace.run.logTimes !== 'none';
    const items = mapped(spells, ({ text, count, first, startNs }) => ({
      text: () =>
        `#${formatId(first)} ${args.times && hasTimes ? `@${formatTimestamp(startNs)} ` : ''}` +
        `${text}${count > 1 ? `  (${count} times)` : ''}`,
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

function originText(facts: NonFiniteOrigin, isNested: boolean): string {
  const { id, number, name, value, location, path, call } = facts;
  const steps = path.map((step) => `${oneLine(step.name, 60)} #${step.id}`);
  if (steps.length > 2 * PATH_ENDS) steps.splice(PATH_ENDS, steps.length - 2 * PATH_ENDS, '…');
  const lines = [
    `${number} in ${name} #${id}${location ? ` @ ${location}` : ''}`,
    isNested && `  value: ${value}`,
    steps.length > 0 && `  path: ${steps.join(' > ')}`,
    call &&
      `  made by ${call.name} #${call.id}, ${call.inputs.length ? 'from' : 'which has no recorded inputs'}`,
    ...(call?.inputs.map((input) => `    ${input.name} = ${input.value}`) ?? []),
  ];
  return lines.filter(Boolean).join('\n');
}

export const NAN = query({
  name: 'nan',
  summary:
    'Find the first NaN or infinity in order of execution, with the call that made it. An offset steps to later ones.',
  examples: ['run_1.db', 'run_1.db --skip-infinities', 'run_1.db --offset 1 --limit 5'],
  parameters: { ...TRACE, skipInfinities: { type: 'flag', help: 'Look only for NaN.' } },
  async answer(args, context) {
    const trace = await context.open(args.trace);
    const [finder, reach] = [new NonFiniteFinder(args.skipInfinities ? 'nan' : 'any'), new Reach()];
    function* items(): Generator<Item> {
      for (const batch of batchesOf(trace, context.onProgress)) {
        for (let i = 0; i < batch.count; i++) {
          const found = reach.takes(batch, i) && finder.inEntry(batch, i);
          if (!found) continue;
          const origin = (): NonFiniteOrigin =>
            originOf(trace, { list: batch.parent(i), position: batch.position(i) }, found);
          yield { text: () => originText(origin(), found.path.length > 0), json: origin };
        }
      }
    }
    const ifEmpty = args.skipInfinities
      ? 'No NaN was recorded.'
      : 'Every recorded number is finite.';
    return { items: items(), limit: 1, fails: 'ifEmpty', ifEmpty };
  },
});
