// What is stored of a tensor: its summary, and as large a corner of it as there is room for.
import { Shape, Tag, TENSOR_FACTS } from '../../../common/format/values';
import { ceil, min } from '../builtins';
import type { Tape } from './tape';
import { elementAt, type TensorView } from './tensor-view';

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

/** Its first two parts, with their keys. */
export function writeTensor(tape: Tape, view: TensorView, lengths: number[]): void {
  const { shape, strides, summary } = view;
  const write = (axis: number, array: object, offset: number): void => {
    if (axis === shape.length) {
      const element = elementAt(array, offset) as number | bigint;
      return typeof element === 'number'
        ? tape.number(element)
        : tape.node(Shape.Atom, `${element}`, 0, 0);
    }
    const isNested = !strides && axis < shape.length - 1;
    tape.node(Shape.Array, 'Array', shape[axis]! - lengths[axis]!, lengths[axis]!);
    for (let i = 0; i < lengths[axis]!; i++) {
      if (isNested) write(axis + 1, elementAt(array, i) as object, 0);
      else write(axis + 1, array, offset + i * (strides?.[axis] ?? 1));
    }
  };
  tape.tag(Tag.None);
  tape.node(Shape.Array, 'Array', 0, TENSOR_FACTS.length + shape.length);
  for (let i = 0; i < TENSOR_FACTS.length; i++) tape.number(summary[TENSOR_FACTS[i]!]);
  for (let i = 0; i < shape.length; i++) tape.number(shape[i]!);
  tape.tag(Tag.None);
  write(0, view.data, view.offset);
}
