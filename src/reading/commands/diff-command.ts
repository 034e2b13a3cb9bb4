import { withTimeLimit } from '../../common/files/time-limit';
import { InputError } from '../../common/model/input-error';
import type { Pin } from '../../common/model/protocol';
import { previousRun } from '../../common/runs/previous-run';
import { Comparison } from '../analysis/diff/comparison';
import { allDifferences, firstDivergence, type Difference } from '../analysis/diff/differences';
import { DifferencePrinter } from './difference-printer';
import { defineCommand, mapLazily } from './command';

export const DIFF = defineCommand({
  name: 'diff',
  summary:
    'Compare two runs: ~ is changed, + only in the new one, - only in the old. Times and line numbers do not count.',
  examples: ['run_1.db run_2.db', 'run_2.db --first', 'a.db b.db --ignore "id: \\d+" --pin 12:15'],
  parameters: {
    old: {
      type: 'text',
      word: 'required',
      help: 'The old trace. Alone, it is compared with the run before it.',
    },
    new: { type: 'text', word: 'optional', help: 'The new trace.' },
    first: { type: 'flag', help: 'Only the first divergence, in order of execution.' },
    ignore: {
      type: 'text',
      operand: 'RE',
      help: 'What this matches in "name = value" does not count.',
    },
    pin: {
      type: 'texts',
      operand: 'OLD:NEW',
      help: 'Compare these two scopes with each other, by their ids.',
    },
  },
  async answer(args, context) {
    const options = { ignore: args.ignore, pins: args.pin?.map(parsePin) };
    const named = await context.open(args.old);
    const other = await context.open(args.new ?? previousRun(args.old));
    // A trace that is given alone is the new one, although its parameter is called `old`.
    const comparison =
      args.new === undefined
        ? new Comparison(other, named, options, withTimeLimit)
        : new Comparison(named, other, options, withTimeLimit);
    for (const share of comparison.read()) context.onProgress(share);
    const { notes } = comparison;
    for (const sentence of notes) context.note(sentence);
    const differences = args.first ? onlyFirstDivergence(comparison) : allDifferences(comparison);
    const printer = new DifferencePrinter(comparison);
    return {
      items: mapLazily(differences, (difference) => printer.item(difference)),
      fails: 'ifAny',
      ifEmpty: `The runs do not differ${notes.length > 0 ? ' in what both recorded' : ''}.`,
    };
  },
});

function parsePin(text: string): Pin {
  const [, oldScope, newScope] = /^#?(\d{1,15})[:=,]#?(\d{1,15})$/.exec(text) ?? [];
  if (!oldScope) {
    throw new InputError(`"${text}" is not a pin. That is two ids of scopes, as in 12:15.`);
  }
  return [Number(oldScope), Number(newScope)];
}

function onlyFirstDivergence(comparison: Comparison): Difference[] {
  const first = firstDivergence(comparison);
  return first ? [first] : [];
}
