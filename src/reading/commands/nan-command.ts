import type { NonFiniteOrigin } from '../../common/model/numbers';
import { batchesOf, ReachabilityFilter } from '../analysis/entries';
import { NonFiniteFinder } from '../analysis/numbers/non-finite';
import { originOf } from '../analysis/numbers/origin';
import { oneLine } from '../analysis/one-line';
import { defineCommand, TRACE_PARAMETER, type AnswerItem } from './command';

/** A long path from the root is shown with this many scopes at each end, and `…` between. */
const SCOPES_AT_PATH_ENDS = 8;
const MAX_SCOPE_NAME_LENGTH = 60;

export const NAN = defineCommand({
  name: 'nan',
  summary:
    'Find the first NaN or infinity in order of execution, with the call that made it. An offset steps to later ones.',
  examples: ['run_1.db', 'run_1.db --skip-infinities', 'run_1.db --offset 1 --limit 5'],
  parameters: { ...TRACE_PARAMETER, skipInfinities: { type: 'flag', help: 'Look only for NaN.' } },
  async answer(args, context) {
    const trace = await context.open(args.trace);
    const finder = new NonFiniteFinder(args.skipInfinities ? 'nan' : 'any');
    const tree = new ReachabilityFilter();
    function* items(): Generator<AnswerItem> {
      for (const batch of batchesOf(trace, context.onProgress)) {
        for (let i = 0; i < batch.count; i++) {
          if (!tree.accepts(batch, i)) continue;
          const found = finder.inEntry(batch, i);
          if (!found) continue;
          const origin = (): NonFiniteOrigin =>
            originOf(trace, { list: batch.parent(i), position: batch.position(i) }, found);
          const isInsideValue = found.path.length > 0;
          yield { text: () => originText(origin(), isInsideValue), json: origin };
        }
      }
    }
    const ifEmpty = args.skipInfinities
      ? 'No NaN was recorded.'
      : 'Every recorded number is finite.';
    return { items: items(), limit: 1, fails: 'ifEmpty', ifEmpty };
  },
});

/** If the number `isInsideValue`, such as an array, the text also shows that whole value. */
function originText(origin: NonFiniteOrigin, isInsideValue: boolean): string {
  const { id, number, name, value, location, note, path, call } = origin;
  const lines = [`${number} in ${name} #${id}${location ? ` @ ${location}` : ''}`];
  if (isInsideValue) lines.push(`  value: ${value}`);
  if (note) lines.push(`  ${note}`);
  if (path.length > 0) lines.push(`  path: ${pathText(path)}`);
  if (call) {
    const ending = call.inputs.length > 0 ? 'from' : 'which has no recorded inputs';
    lines.push(`  made by ${call.name} #${call.id}, ${ending}`);
    for (const input of call.inputs) lines.push(`    ${input.name} = ${input.value}`);
  }
  return lines.join('\n');
}

function pathText(path: NonFiniteOrigin['path']): string {
  const scopes = path.map(({ name, id }) => `${oneLine(name, MAX_SCOPE_NAME_LENGTH)} #${id}`);
  const hiddenCount = scopes.length - 2 * SCOPES_AT_PATH_ENDS;
  if (hiddenCount > 0) scopes.splice(SCOPES_AT_PATH_ENDS, hiddenCount, '…');
  return scopes.join(' > ');
}
