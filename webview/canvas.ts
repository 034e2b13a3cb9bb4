import type { Size } from './use-size';

export interface Brush {
  /** Its coordinates are CSS pixels. */
  context: CanvasRenderingContext2D;
  /** The value of one of the page's CSS variables, named without the leading `--`. */
  colour: (name: string) => string;
}

/** Clears the canvas, and sizes it so that it is sharp on this screen. */
export function startPainting(canvas: HTMLCanvasElement, { widthCssPx, heightCssPx }: Size): Brush {
  const width = Math.round(widthCssPx * devicePixelRatio);
  const height = Math.round(heightCssPx * devicePixelRatio);
  if (canvas.width !== width || canvas.height !== height) {
    canvas.width = width;
    canvas.height = height;
  }
  const context = canvas.getContext('2d')!;
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  const style = getComputedStyle(canvas);
  context.font = `11px ${style.fontFamily}`;
  context.textBaseline = 'middle';

  const colours = new Map<string, string>();
  const colour = (name: string): string => {
    if (!colours.has(name)) colours.set(name, style.getPropertyValue(`--${name}`));
    return colours.get(name)!;
  };
  return { context, colour };
}

/** Changes with the colour theme, so a canvas that depends on it is painted again. */
export function themeKey(): string | null {
  // VS Code writes the theme's colours into this attribute.
  return document.documentElement.getAttribute('style');
}
