import type { Size } from './use-size';

export interface Brush {
  context: CanvasRenderingContext2D;
  /** The value of one of the page's CSS variables. */
  colour: (name: string) => string;
}

export function brushFor(canvas: HTMLCanvasElement, { widthCssPx, heightCssPx }: Size): Brush {
  const [width, height] = [
    Math.round(widthCssPx * devicePixelRatio),
    Math.round(heightCssPx * devicePixelRatio),
  ];
  if (canvas.width !== width || canvas.height !== height)
    [canvas.width, canvas.height] = [width, height];
  const context = canvas.getContext('2d')!;
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  const style = getComputedStyle(canvas);
  context.font = `11px ${style.fontFamily}`;
  context.textBaseline = 'middle';
  const known = new Map<string, string>();
  const colour = (name: string): string =>
    known.get(name) ?? known.set(name, style.getPropertyValue(`--${name}`)).get(name)!;
  return { context, colour };
}
