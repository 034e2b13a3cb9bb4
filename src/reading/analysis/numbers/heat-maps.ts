import type { HeatMap } from '../../../common/model/numbers';
import { formatPath, elementCount, tensorText, type Value } from '../../../common/model/value';
import { oneLine } from '../one-line';

const MAX_MAPS = 6;
const MAX_PARTS_TRIED = 500;

/** For the first tensors in some values, nearest the top first. */
export function heatMapsOf(values: [name: string, value: Value][]): HeatMap[] {
  const maps: HeatMap[] = [];
  const pending = [...values];
  for (const [name, value] of pending) {
    const { tensor } = value;
    const parts = value.parts().filter((part) => !tensor || !isIndex(part));
    for (const part of parts.slice(0, MAX_PARTS_TRIED - pending.length)) {
      pending.push([name + formatPath([part.name]), part]);
    }
    if (!tensor || elementCount(tensor) < 2) continue;
    let level = [value];
    const stored = tensor.shape.map(() => {
      const { length } = level;
      level = level.flatMap((slice) => slice.parts().filter(isIndex));
      return level.length / length;
    });
    const cells = level.map((element) => element.text());
    if (cells.length === 0) continue;
    const summary = oneLine(tensorText(tensor));
    if (
      maps.push({ name: oneLine(name), summary, shape: tensor.shape, stored, cells }) === MAX_MAPS
    )
      break;
  }
  return maps;
}

function isIndex({ name }: Value): boolean {
  return /^\d+$/.test(name);
}
