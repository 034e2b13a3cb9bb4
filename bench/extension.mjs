// The size of the package, and what activating it takes by VS Code's own clock.
import { statSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../scripts/lib/chromium.mjs';
import { workbenchUrl } from '../scripts/lib/code-server.mjs';
import { vsixPath } from '../scripts/lib/vsix.mjs';
import { startServer, Workbench } from '../test/ui/workbench.mjs';
import { median, report } from './report.mjs';

/**
 * VS Code measures wall-clock time. While a window starts, that includes the time in which the
 * browser and other extensions have the cores, so the target is checked in an idle window.
 */
async function activationMs(browser, isIdle) {
  const server = await startServer(isIdle ? { vsix: undefined } : {});
  const page = await browser.newPage();
  try {
    const vscode = new Workbench(page, server, server.newFolder());
    if (isIdle) {
      await page.goto(workbenchUrl(server, vscode.folder));
      await page.waitForTimeout(15_000);
      await vscode.command('Extensions: Install from VSIX...');
      await page.waitForTimeout(1000);
      await page.locator('.quick-input-box input').fill(vsixPath);
      await page.waitForTimeout(2000);
      await page.getByRole('button', { name: 'Install', exact: true }).click();
      await page.getByRole('tab', { name: 'Typetrace', exact: true }).click();
      await page.waitForTimeout(2000);
    } else await vscode.start();
    await vscode.command('Developer: Show Running Extensions');
    const row = page.locator('.extension').filter({ hasText: 'Typetrace' });
    await page.locator('.runtime-extensions-editor .extension').first().hover();
    for (let i = 0; i < 50 && !(await row.isVisible()); i++) await page.mouse.wheel(0, 100);
    return Number(/\d+/.exec(await row.getByText(/Activation: \d+ms/).innerText())[0]);
  } finally {
    await page.close();
    await server.stop();
  }
}

report('the .vsix', statSync(vsixPath).size / 1e6, 'MB', 10);
const browser = await chromium.launch(chromiumOptions());
try {
  for (const isIdle of [true, false]) {
    const times = [];
    for (let i = 0; i < 3; i++) times.push(await activationMs(browser, isIdle));
    if (isIdle) report('activation in an idle window, median of 3', median(times), 'ms', 50);
    else report('activation while the window starts, median of 3', median(times), 'ms');
  }
} finally {
  await browser.close();
}
