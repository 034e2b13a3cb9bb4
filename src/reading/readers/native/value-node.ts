// A recorded string or object is stored as a node. A node's `parts` array holds keys and values in
// turn, and refers to other nodes by id. These helpers hide that layout, and a tensor's.
import { Shape, TENSOR_FACTS, Tag, type ValueNodeId } from '../../../common/format/codes';
import type { StoredValue, ValueNode } from '../../../common/format/values';
import { DamageError } from '../../../common/model/input-error';
import type { StackFrame, Tensor } from '../../../common/model/value';

/** Finds a node by its id. Throws `DamageError` if the trace has no such node. */
export type NodeLookup = (nodeId: ValueNodeId) => ValueNode;

/** The positions of a tensor's parts. */
const TensorPart = { Facts: 0, Elements: 1, FirstProperty: 2 } as const;

const NO_KEY: StoredValue = { tag: Tag.None, payload: 0 };

/** False for a string and an atom, which are only a text. */
export function hasParts({ shape }: ValueNode): boolean {
  return shape !== Shape.String && shape !== Shape.Atom;
}

/** Does not count the parts that were cut when the value was recorded. */
export function storedPartCount(node: ValueNode): number {
  return node.parts.length / 2;
}

export function partKey(node: ValueNode, position: number): StoredValue | undefined {
  return node.parts[2 * position];
}

export function partValue(node: ValueNode, position: number): StoredValue | undefined {
  return node.parts[2 * position + 1];
}

export function tensorOf(node: ValueNode, lookup: NodeLookup): Tensor {
  const storedFacts = partValue(node, TensorPart.Facts);
  if (storedFacts?.tag !== Tag.Node || !tensorElements(node)) {
    throw new DamageError('a tensor lacks its parts');
  }
  // One array holds the facts and then the shape.
  const array = lookup(storedFacts.payload);
  const length = storedPartCount(array);
  const numbers = Array.from({ length }, (_, i) => partValue(array, i)!.payload);
  const facts = Object.fromEntries(TENSOR_FACTS.map((name, i) => [name, numbers[i] ?? NaN]));
  return { ...facts, dtype: node.label, shape: numbers.slice(TENSOR_FACTS.length) } as Tensor;
}

export function stackOf({ stack }: ValueNode, lookup: NodeLookup): StackFrame[] | undefined {
  if (stack === undefined) return undefined;
  const nodeOf = (value: StoredValue | undefined): ValueNode => {
    if (value?.tag !== Tag.Node) throw new DamageError('a stack lacks its parts');
    return lookup(value.payload);
  };
  const frames = lookup(stack);
  return Array.from({ length: storedPartCount(frames) }, (_, i) => {
    const frame = nodeOf(partValue(frames, i));
    const [name, path, line, column] = [0, 1, 2, 3].map((position) => partValue(frame, position));
    return {
      name: nodeOf(name).label,
      path: nodeOf(path).label,
      line: line?.payload ?? 0,
      column: column?.payload ?? 0,
    };
  });
}

/** A tensor's stored elements: nested arrays, or one number for a scalar. */
export function tensorElements(node: ValueNode): StoredValue | undefined {
  return partValue(node, TensorPart.Elements);
}

/** The keys and values of a tensor's other properties, such as `grad`. */
export function tensorProperties(node: ValueNode): StoredValue[] {
  return node.parts.slice(2 * TensorPart.FirstProperty);
}

/**
 * The node whose parts are shown when `node` is unfolded. That is `node` itself, except that a
 * tensor unfolds into its slices along the first axis and then its other properties.
 */
export function unfoldedNode(node: ValueNode, lookup: NodeLookup): ValueNode {
  const elements = node.shape === Shape.Tensor ? tensorElements(node) : undefined;
  if (!elements) return node;
  const isScalar = elements.tag !== Tag.Node;
  const slices = isScalar ? { parts: [NO_KEY, elements], omitted: 0 } : lookup(elements.payload);
  return {
    ...node,
    shape: Shape.Array,
    label: '',
    omitted: slices.omitted,
    parts: [...slices.parts, ...tensorProperties(node)],
  };
}
