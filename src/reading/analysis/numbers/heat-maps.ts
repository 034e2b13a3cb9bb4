import type { HeatMap } from '../../../common/model/numbers';
import { elementCount, formatPath, tensorText, type Value } from '../../../common/model/value';
import { oneLine } from '../one-line';
import { isSlice } from './tensor-parts';

const MAX_HEAT_MAPS = 6;
const MAX_PARTS_TRIED = 500;

interface NamedValue {
  name: string;
  value: Value;
}

/** Heat maps of the first few tensors in some values. The search is breadth first. */
export function heatMapsOf(values: NamedValue[]): HeatMap[] {
  const heatMaps: HeatMap[] = [];
  const queue = [...values];
  for (const { name, value } of queue) {
    const parts = value.parts().filter((part) => !value.tensor || !isSlice(part));
    for (const part of parts.slice(0, MAX_PARTS_TRIED - queue.length)) {
      queue.push({ name: name + formatPath([part.name]), value: part });
    }
    const heatMap = heatMapOf(name, value);
    if (heatMap) heatMaps.push(heatMap);
    if (heatMaps.length === MAX_HEAT_MAPS) break;
  }
  return heatMaps;
}

/** Returns nothing unless the value is a tensor of several elements, some of which were stored. */
function heatMapOf(name: string, value: Value): HeatMap | undefined {
  const { tensor } = value;
  if (!tensor || elementCount(tensor) < 2) return undefined;
  // Going down one axis at a time leads from the tensor to its slices, and at last to its elements.
  const stored: number[] = [];
  let slices = [value];
  for (let axis = 0; axis < tensor.shape.length; axis++) {
    const innerSlices = slices.flatMap((slice) => slice.parts().filter(isSlice));
    stored.push(innerSlices.length / slices.length);
    slices = innerSlices;
  }
  if (slices.length === 0) return undefined;
  return {
    name: oneLine(name),
    summary: oneLine(tensorText(tensor)),
    shape: tensor.shape,
    stored,
    cells: slices.map((element) => element.text()),
  };
}
