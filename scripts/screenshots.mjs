// Takes the manual's pictures in real VS Code, and writes them to media/. Pictures of other themes
// and of a narrow window go to test-results/, to be checked by eye.
// `npm run screenshots -- animation tutorial` takes only the sets that it names.
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import sharp from 'sharp';
import { followTutorial } from '../test/ui/tutorial.mjs';
import { expect, startServer, Workbench } from '../test/ui/workbench.mjs';
import { chromiumOptions } from './lib/chromium.mjs';
import { root } from './lib/commands.mjs';
import { recordReadmeAnimation } from './lib/readme-animation.mjs';

const WINDOW_SIZE = { width: 1400, height: 800 };

const SETS = {
  icon: drawIcon,
  animation: (browser) => recordReadmeAnimation(browser, path.join(root, 'media/demo.gif')),
  explorer: (browser) => inVsCode(browser, 'shop', shootExplorer),
  tutorial: (browser) => inVsCode(browser, 'tutorial', shootTutorial),
};

async function drawIcon(browser) {
  const page = await browser.newPage({ viewport: { width: 256, height: 256 } });
  await page.goto(pathToFileURL(path.join(root, 'media/icon.svg')).href);
  await page.screenshot({ path: path.join(root, 'media/icon.png'), omitBackground: true });
  await page.close();
}

async function inVsCode(browser, folderName, takePictures) {
  const server = await startServer();
  const page = await browser.newPage({ viewport: WINDOW_SIZE });
  try {
    await takePictures(new Workbench(page, server, server.newFolder(folderName)));
  } finally {
    await page.close();
    await server.stop();
  }
}

async function shoot(page, file) {
  // On the empty part of the status bar, the mouse causes no hover effect.
  await page.mouse.move(WINDOW_SIZE.width / 2, WINDOW_SIZE.height - 10);
  // Fades and the editor's colouring have no event to wait for.
  await page.waitForTimeout(2000);
  // The pictures ship in the extension, and a palette makes them much smaller.
  await sharp(await page.screenshot())
    .png({ palette: true })
    .toFile(path.join(root, file));
}

async function shootExplorer(vscode) {
  const { explorer, page } = vscode;
  for (const name of ['checkout.ts', 'report.ts']) {
    vscode.copy(`examples/${name}`, name);
    vscode.record(name);
  }

  await vscode.start('checkout.ts');
  await vscode.command('View: Toggle Primary Side Bar Visibility');
  await vscode.command('Typetrace: Run File with Tracing');
  await explorer.row('subtotal => 40').click();
  await vscode.command('View: Toggle Panel Visibility');
  await explorer.row(/^cart = /).click();
  await shoot(page, 'media/explorer.png');

  await vscode.command('View: Close All Editors');
  await vscode.openFromTracesView('report_1');
  await explorer.press('G', '2');
  await expect(explorer.flame).toHaveAttribute('aria-busy', 'false');
  await shoot(page, 'media/flame-graph.png');

  await explorer.search('Montevideo');
  await explorer.search('pivot = 4', { add: true });
  for (const theme of ['Light Modern', 'Dark High Contrast', 'Light High Contrast']) {
    await vscode.useTheme(theme);
    await shoot(page, `test-results/${theme}.png`);
  }
  await vscode.useTheme('Dark Modern');
  await explorer.press('?');
  await shoot(page, 'test-results/keys.png');
  await page.keyboard.press('Escape');
  await page.setViewportSize({ ...WINDOW_SIZE, width: 640 });
  await shoot(page, 'test-results/narrow.png');
  await explorer.button('More').click();
  await shoot(page, 'test-results/menu.png');
}

async function shootTutorial(vscode) {
  const { explorer, page } = vscode;
  await vscode.start();
  await vscode.command('View: Toggle Primary Side Bar Visibility');
  await followTutorial(vscode, async (name) => {
    if (await vscode.terminal.isVisible()) await vscode.command('View: Toggle Panel Visibility');
    await shoot(page, `media/tutorial/${name}.png`);
  });
  await vscode.useTheme('Light Modern');
  await shoot(page, 'test-results/plot-light.png');
  await explorer.press('=', 'D');
  await shoot(page, 'test-results/compare-light.png');
}

const known = Object.keys(SETS);
const named = process.argv.slice(2);
const unknown = named.find((name) => !known.includes(name));
if (unknown) throw new Error(`No set "${unknown}". The sets: ${known.join(', ')}.`);

mkdirSync(path.join(root, 'test-results'), { recursive: true });
const browser = await chromium.launch(chromiumOptions());
try {
  for (const name of named.length > 0 ? named : known) await SETS[name](browser);
} finally {
  await browser.close();
}
