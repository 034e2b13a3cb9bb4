import { Shape } from '../../../../common/format/codes';
import { isArray } from '../../../runtime/builtins';
import { ownValue } from '../../../runtime/properties';
import { kinds } from '../../../runtime/seam/object-kinds';
import { Summary } from '../../../runtime/seam/summary';

/** An array becomes a summary, which has no identity. Any other value is returned as it is. */
export function copiedList(value: unknown): unknown {
  if (kinds.isProxy(value) || !isArray(value)) return value;
  const list = new Summary('Array', Shape.Array);
  for (let i = 0; i < value.length; i++) list.addElement(ownValue(value, i));
  return list;
}
