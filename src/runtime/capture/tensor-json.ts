// A tensor's part of a snapshot: its summary, and as large a corner of it as there is room for.
import { Shape, TENSOR_FACTS } from '../../format/values';
import { ceil, is, min, stringify } from '../builtins';
import { elementAt, type TensorView } from './tensors';

const ARRAY = `[${Shape.Array},"Array",`;

export function numberJson(value: number): string {
  if (value !== value) return '[0]';
  if (value === Infinity || value === -Infinity) return value > 0 ? '1e999' : '-1e999';
  return is(value, -0) ? '-0' : `${value}`;
}

/** The lengths of the corner to store. Leading axes give way first, so that a matrix stays whole. */
export function cornerOf(
  shape: number[],
  width: number,
  room: number,
): { lengths: number[]; size: number } {
  const lengths: number[] = [];
  for (let axis = 0; axis < shape.length; axis++) lengths[axis] = min(shape[axis]!, width);
  for (;;) {
    let size = 1;
    let cut = 0;
    for (let axis = 0; axis < lengths.length; axis++) {
      size *= lengths[axis] || 1;
      const isBehindCut =
        axis >= lengths.length - 2 && cut < lengths.length - 2 && lengths[cut]! > 1;
      if (lengths[axis]! > lengths[cut]! && !isBehindCut) cut = axis;
    }
    if (size <= room || size === 1) return { lengths, size };
    lengths[cut] = ceil(lengths[cut]! / 2);
  }
}

/** Without the other properties, and the closing bracket. */
export function tensorJson(view: TensorView, lengths: number[], omitted: number): string {
  const { dtype, shape, summary } = view;
  let facts = `${ARRAY}0`;
  for (let i = 0; i < TENSOR_FACTS.length; i++)
    facts += `,${numberJson(summary[TENSOR_FACTS[i]!])}`;
  for (let i = 0; i < shape.length; i++) facts += `,${shape[i]}`;
  const elements =
    shape.length === 0
      ? elementJson(view.data, view.offset)
      : sliceJson(view, lengths, 0, view.data, view.offset);
  return `[${Shape.Tensor},${stringify(dtype)},${omitted},null,${facts}],null,${elements}`;
}

function elementJson(array: object, index: number): string {
  const element = elementAt(array, index) as number | bigint;
  return typeof element === 'number' ? numberJson(element) : `[${Shape.Atom},"${element}",0]`;
}

function sliceJson(
  view: TensorView,
  lengths: number[],
  axis: number,
  array: object,
  offset: number,
): string {
  const { shape, strides } = view;
  const stride = strides?.[axis] ?? 1;
  let json = `${ARRAY}${shape[axis]! - lengths[axis]!}`;
  for (let i = 0, at = offset; i < lengths[axis]!; i++, at += stride) {
    if (axis === shape.length - 1) json += `,${elementJson(array, at)}`;
    else if (strides) json += `,${sliceJson(view, lengths, axis + 1, array, at)}`;
    else json += `,${sliceJson(view, lengths, axis + 1, elementAt(array, i) as object, 0)}`;
  }
  return `${json}]`;
}
