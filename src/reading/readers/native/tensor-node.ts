import { Shape, Tag, TENSOR_FACTS, type ValueNode } from '../../../common/format/values';
import { DamageError } from '../../../common/model/input-error';
import type { Tensor } from '../../../common/model/value';
import type { NodeLookup } from './value-text';

export function tensorOf(node: ValueNode, lookup: NodeLookup): Tensor {
  const [, stored, , elements] = node.parts;
  if (stored?.tag !== Tag.Node || !elements) throw new DamageError('a tensor lacks its parts');
  const numbers = lookup(stored.payload).parts.flatMap(({ payload }, i) => (i % 2 ? payload : []));
  const facts = Object.fromEntries(TENSOR_FACTS.map((name, i) => [name, numbers[i] ?? NaN]));
  return { ...facts, dtype: node.label, shape: numbers.slice(TENSOR_FACTS.length) } as Tensor;
}

/** A node as its parts are listed: a tensor is an array of its slices and its other properties. */
export function listed(node: ValueNode, lookup: NodeLookup): ValueNode {
  const elements = node.shape === Shape.Tensor ? node.parts[3] : undefined;
  if (!elements) return node;
  const { parts, omitted } =
    elements.tag === Tag.Node
      ? lookup(elements.payload)
      : { parts: [{ tag: Tag.None, payload: 0 }, elements], omitted: 0 };
  return { shape: Shape.Array, label: '', omitted, parts: [...parts, ...node.parts.slice(4)] };
}
