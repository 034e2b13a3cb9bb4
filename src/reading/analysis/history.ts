import type { Address } from '../../common/model/address';
import type { Label } from '../../common/model/entry';
import type { ScopeId } from '../../common/model/ids';
import { partAt, readPaths } from '../../common/model/value';
import { addressIn, batchesOf, isNamed, Reach, type OnProgress } from './entries';
import { callLabelOf } from './source/call-view';
import type { ViewedTrace } from './viewed-trace';

/** A value, and how many times running it was recorded. */
export interface Spell {
  text: string;
  count: number;
  first: Address;
  /** The scope that holds the first. */
  holder: ScopeId;
  startNs: number;
}

/** `subject` is a name, with any path into its value: `cart.items[0].price`. */
export function* historyOf(
  trace: ViewedTrace,
  subject: string,
  { within, onProgress }: { within?: string; onProgress?: OnProgress } = {},
): Generator<Spell> {
  const readings = readPaths(subject);
  const paths = new WeakMap<Label, string[] | null>();
  const isWithin = (scope: ScopeId): boolean => {
    const call = callLabelOf(trace, scope);
    return call !== undefined && isNamed(call, within!);
  };
  const reach = new Reach();
  let spell: Spell | undefined;
  for (const batch of batchesOf(trace, onProgress)) {
    for (let i = 0; i < batch.count; i++) {
      if (!reach.takes(batch, i) || batch.scope(i) > 0) continue;
      const label = batch.label(i);
      if (!paths.has(label)) {
        paths.set(label, readings.find(({ name }) => isNamed(label, name))?.path ?? null);
      }
      const [path, holder] = [paths.get(label), batch.parent(i)];
      const value = path && (!within || isWithin(holder)) && partAt(batch.value(i), path);
      if (!value) continue;
      const text = trace.readable(value.text());
      if (spell?.text === text) {
        spell.count++;
        continue;
      }
      if (spell) yield spell;
      spell = { text, count: 1, first: addressIn(batch, i), holder, startNs: batch.startNs(i) };
    }
  }
  if (spell) yield spell;
}
