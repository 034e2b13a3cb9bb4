// Builds a GIF from screenshots. Each frame lasts as long as the script says, so the result does
// not depend on how fast the machine is. Screenshots have no mouse pointer, so one is drawn.
import sharp from 'sharp';

/** Pixels of the GIF for each CSS pixel. The page must have this as its `deviceScaleFactor`. */
export const PIXEL_RATIO = 2;

const POINTER_STEPS = 7;
const POINTER_STEP_MS = 50;
const CLICK_MS = 350;
const CAPTION_HEIGHT_PX = 44;
const CAPTION_BACKGROUND = '#0b5cad';

const ARROW = '<path d="M0 0v19l5-4.5 3.5 8 3-1.4-3.5-7.6h6.5z" fill="#fff" stroke="#000" />';
const CLICK_RING = '<circle r="15" fill="none" stroke="#fc0" stroke-width="3" />';

export class Animation {
  #page;
  #frames = [];
  #caption = '';
  #pointer;

  constructor(page) {
    this.#page = page;
    const { width, height } = page.viewportSize();
    this.#pointer = { x: width * 0.4, y: height * 0.8 };
  }

  /** Sets the line of text that is shown below the next frames. */
  say(caption) {
    this.#caption = caption;
  }

  /** Adds a frame that shows the page as it is now. */
  async hold(durationMs) {
    const screenshot = await this.#page.screenshot();
    this.#frames.push({ screenshot, durationMs, caption: this.#caption, pointer: this.#pointer });
  }

  /** Adds frames in which the pointer glides to an element, and then really clicks it. */
  async click(locator) {
    const box = await locator.boundingBox();
    const from = this.#pointer;
    // Near the lower edge, the pointer does not cover the element's text.
    const to = { x: box.x + box.width / 2, y: box.y + box.height * 0.85 };
    const still = { screenshot: await this.#page.screenshot(), caption: this.#caption };
    for (let step = 1; step <= POINTER_STEPS; step++) {
      const progress = (1 - Math.cos((Math.PI * step) / POINTER_STEPS)) / 2;
      const pointer = {
        x: from.x + (to.x - from.x) * progress,
        y: from.y + (to.y - from.y) * progress,
      };
      this.#frames.push({ ...still, pointer, durationMs: POINTER_STEP_MS });
    }
    this.#frames.push({ ...still, pointer: to, isClicking: true, durationMs: CLICK_MS });
    this.#pointer = to;
    await locator.click();
    await this.parkMouse();
  }

  /** Moves the real mouse to the empty part of the tab bar, where it causes no hover effect. */
  parkMouse() {
    return this.#page.mouse.move(300, 15);
  }

  async save(file) {
    const pictures = [];
    for (const frame of this.#frames) pictures.push(await draw(frame, this.#page.viewportSize()));
    const delay = this.#frames.map((frame) => frame.durationMs);
    // Without dithering, what does not change between frames is stored only once.
    await sharp(pictures, { join: { animated: true } })
      .gif({ delay, dither: 0, effort: 4 })
      .toFile(file);
  }
}

/** A frame's screenshot, with the pointer on it and the caption below it. */
function draw({ screenshot, caption, pointer, isClicking }, { width, height }) {
  const fullHeight = height + CAPTION_HEIGHT_PX;
  const overlay = `
    <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${fullHeight}"
         width="${width * PIXEL_RATIO}" height="${fullHeight * PIXEL_RATIO}">
      <text x="50%" y="${height + 29}" text-anchor="middle" fill="#fff"
            font-family="sans-serif" font-size="20">${caption}</text>
      <g transform="translate(${Math.round(pointer.x)} ${Math.round(pointer.y)})">
        ${isClicking ? CLICK_RING : ''}${ARROW}
      </g>
    </svg>`;
  return sharp(screenshot)
    .extend({ bottom: CAPTION_HEIGHT_PX * PIXEL_RATIO, background: CAPTION_BACKGROUND })
    .composite([{ input: Buffer.from(overlay) }])
    .png({ compressionLevel: 1 })
    .toBuffer();
}
