// Takes the manual's pictures in real VS Code, and one in each kind of theme into test-results/.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';
import { followTutorial } from '../test/ui/tutorial.mjs';
import { expect, startServer, Workbench } from '../test/ui/workbench.mjs';
import { chromiumOptions } from './lib/chromium.mjs';
import { root } from './lib/commands.mjs';

const server = await startServer();
const browser = await chromium.launch(chromiumOptions());
try {
  const page = await browser.newPage({ viewport: { width: 256, height: 256 } });
  await page.goto(pathToFileURL(path.join(root, 'media/icon.svg')).href);
  await page.screenshot({ path: path.join(root, 'media/icon.png'), omitBackground: true });

  await page.setViewportSize({ width: 1400, height: 800 });
  const vscode = new Workbench(page, server, server.newFolder('shop'));
  const { explorer } = vscode;
  const shoot = async (file) => {
    await page.mouse.move(700, 790);
    // Fades and the editor's colouring have no event to wait for.
    await page.waitForTimeout(2000);
    await page.screenshot({ path: path.join(root, file) });
  };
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
  await shoot('media/explorer.png');

  await vscode.command('View: Close All Editors');
  await vscode.openFromTracesView('report_1');
  await explorer.press('G', '2');
  await expect(explorer.flame).toHaveAttribute('aria-busy', 'false');
  await shoot('media/flame-graph.png');

  await explorer.search('Montevideo');
  await explorer.search('pivot = 4', { add: true });
  for (const theme of ['Light Modern', 'Dark High Contrast', 'Light High Contrast']) {
    await vscode.useTheme(theme);
    await shoot(`test-results/${theme}.png`);
  }
  await vscode.useTheme('Dark Modern');
  await explorer.press('?');
  await shoot('test-results/keys.png');
  await page.keyboard.press('Escape');
  await page.setViewportSize({ width: 640, height: 800 });
  await shoot('test-results/narrow.png');
  await explorer.button('More').click();
  await shoot('test-results/menu.png');

  await page.setViewportSize({ width: 1400, height: 800 });
  const learner = new Workbench(page, server, server.newFolder('tutorial'));
  await learner.start();
  await learner.command('View: Toggle Primary Side Bar Visibility');
  await followTutorial(learner, async (name) => {
    if (await learner.terminal.isVisible()) await learner.command('View: Toggle Panel Visibility');
    await shoot(`media/tutorial/${name}.png`);
  });
  await learner.useTheme('Light Modern');
  await shoot('test-results/plot-light.png');
  await explorer.press('=', 'D');
  await shoot('test-results/compare-light.png');
} finally {
  await browser.close();
  await server.stop();
}
