// The story that the README's animation tells: mark a function, run it, and find its bug.
import { expect, startServer, Workbench } from '../../test/ui/workbench.mjs';
import { Animation, PIXEL_RATIO } from './animation.mjs';

const UNMARKED_SOURCE = `
function median(values: number[]): number {
  const sorted: number[] = [...values].sort();
  const middle: number = (sorted.length - 1) / 2;
  return sorted[middle];
}

console.log(median([3, 1, 2]));
console.log(median([5, 10, 7]));
`;

/** A README is about 850 pixels wide, so a much wider window could not be read there. */
const WINDOW_SIZE = { width: 960, height: 320 };
const SOURCE_WIDTH_PX = 640;

/** Leaves the small window to the source and the trace. */
const BARE_WINDOW = {
  'workbench.activityBar.location': 'hidden',
  'workbench.statusBar.visible': false,
  'workbench.layoutControl.enabled': false,
  'window.commandCenter': false,
  'window.menuBarVisibility': 'hidden',
  'window.customTitleBarVisibility': 'never',
  'breadcrumbs.enabled': false,
  'editor.glyphMargin': false,
  'editor.folding': false,
  'editor.lineNumbers': 'off',
  'editor.lineHeight': 24,
  'editor.padding.top': 10,
  'editor.lightbulb.enabled': 'off',
  'editor.occurrencesHighlight': 'off',
  'editor.overviewRulerBorder': false,
  'editor.scrollbar.vertical': 'hidden',
  'editor.autoClosingBrackets': 'never',
};

export async function recordReadmeAnimation(browser, file) {
  const server = await startServer({ settings: BARE_WINDOW });
  const page = await browser.newPage({ viewport: WINDOW_SIZE, deviceScaleFactor: PIXEL_RATIO });
  try {
    const animation = new Animation(page);
    await tellStory(new Workbench(page, server, server.newFolder('demo')), animation);
    await animation.save(file);
  } finally {
    await page.close();
    await server.stop();
  }
}

async function tellStory(vscode, animation) {
  const { page, explorer } = vscode;
  // Colouring and layout have no event to wait for.
  const settle = () => page.waitForTimeout(2000);

  vscode.write('median.ts', UNMARKED_SOURCE);
  await vscode.openWindow('median.ts');
  await vscode.command('View: Close Primary Side Bar');
  await expect(page.locator('.view-line .bracket-highlighting-0').first()).toBeVisible();
  await settle();
  animation.say('Why is the median of 5, 10 and 7 printed as 5?');
  await animation.hold(2200);

  animation.say('1. Mark the function');
  // The comment is closed from the start, or the whole file would flash in the colour of comments.
  await page.keyboard.insertText('/**  */');
  for (let i = 0; i < ' */'.length; i++) await page.keyboard.press('ArrowLeft');
  for (const text of ['@', 'tr', 'ace']) {
    await page.keyboard.insertText(text);
    await settle();
    await animation.hold(220);
  }
  await page.keyboard.press('End');
  await vscode.save('median.ts');
  await expect(vscode.lens('Run')).toBeVisible();
  await settle();
  await animation.hold(900);

  animation.say('2. Click Run');
  await animation.click(vscode.lens('Run'));
  await expect(explorer.row('median => 5')).toBeVisible();
  await vscode.command('View: Toggle Panel Visibility');
  await explorer.press('D');
  await widenSource(vscode);
  await animation.parkMouse();
  await settle();
  animation.say('3. Every call is in the tree, with its values');
  await animation.hold(2200);

  animation.say('4. Click a value to see it in the source');
  await animation.click(explorer.row(/^sorted => \[10/).getByText('sorted'));
  await expect.poll(async () => (await vscode.overlay()).values).toContain('sorted = [10, 5, 7]');
  await settle();
  await animation.hold(1500);
  animation.say('There is the bug: sort() put 10 before 5');
  await animation.hold(3500);
}

/** Drags the border between the two editors, to make room for the values beside the code. */
async function widenSource(vscode) {
  const { mouse } = vscode.page;
  const trace = await vscode.groupOf('median_1.db').boundingBox();
  const y = trace.y + 15;
  await mouse.move(trace.x, y);
  await mouse.down();
  await mouse.move(SOURCE_WIDTH_PX, y, { steps: 2 });
  await mouse.up();
}
