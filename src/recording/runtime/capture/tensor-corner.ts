// What is stored of a tensor: its statistics, and as large a corner of it as there is room for. A
// corner is the first few elements along each axis.
import { Shape, Tag, TENSOR_FACTS } from '../../../common/format/codes';
import { ceil, min } from '../builtins';
import type { Tape } from './tape';
import { elementAt, type TensorView } from './tensor-view';

/** `writeTensorParts` writes the statistics and the elements, each after an empty key. */
export const TENSOR_PART_COUNT = 4;

interface Corner {
  /** For each axis. */
  lengths: number[];
  /** In elements. */
  size: number;
}

/**
 * Cuts each axis to `maxWidth`, and then halves axes until the corner has at most `maxSize`
 * elements.
 */
export function cornerOf(shape: number[], maxWidth: number, maxSize: number): Corner {
  const lengths: number[] = [];
  for (let axis = 0; axis < shape.length; axis++) lengths[axis] = min(shape[axis]!, maxWidth);
  for (;;) {
    let size = 1;
    for (let axis = 0; axis < lengths.length; axis++) size *= lengths[axis] || 1;
    if (size <= maxSize || size === 1) return { lengths, size };
    const axis = axisToHalve(lengths);
    lengths[axis] = ceil(lengths[axis]! / 2);
  }
}

/**
 * The longest axis. The last two are spared while another can be halved, to keep a matrix whole.
 */
function axisToHalve(lengths: number[]): number {
  const firstMatrixAxis = lengths.length - 2;
  let chosen = 0;
  for (let axis = 1; axis < lengths.length; axis++) {
    const isSpared = axis >= firstMatrixAxis && chosen < firstMatrixAxis && lengths[chosen]! > 1;
    if (lengths[axis]! > lengths[chosen]! && !isSpared) chosen = axis;
  }
  return chosen;
}

/** Writes the parts that every `Shape.Tensor` starts with. `lengths` are those of the corner. */
export function writeTensorParts(tape: Tape, view: TensorView, lengths: number[]): void {
  const { shape, strides, statistics } = view;
  const writeSlice = (axis: number, array: object, offset: number): void => {
    if (axis === shape.length) {
      return writeElement(tape, elementAt(array, offset) as number | bigint);
    }
    const holdsRows = !strides && axis < shape.length - 1;
    tape.node(Shape.Array, 'Array', shape[axis]! - lengths[axis]!, lengths[axis]!);
    for (let i = 0; i < lengths[axis]!; i++) {
      if (holdsRows) writeSlice(axis + 1, elementAt(array, i) as object, 0);
      else writeSlice(axis + 1, array, offset + i * (strides?.[axis] ?? 1));
    }
  };

  tape.tag(Tag.None);
  tape.node(Shape.Array, 'Array', 0, TENSOR_FACTS.length + shape.length);
  for (let i = 0; i < TENSOR_FACTS.length; i++) tape.number(statistics[TENSOR_FACTS[i]!]);
  for (let i = 0; i < shape.length; i++) tape.number(shape[i]!);

  tape.tag(Tag.None);
  writeSlice(0, view.data, view.offset);
}

function writeElement(tape: Tape, element: number | bigint): void {
  if (typeof element === 'number') tape.number(element);
  else tape.node(Shape.Atom, `${element}`, 0, 0);
}
