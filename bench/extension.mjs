// The size of the package, and what activating it takes by VS Code's own clock.
import { statSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../scripts/lib/chromium.mjs';
import { vsixPath } from '../scripts/lib/vsix.mjs';
import { startServer, Workbench } from '../test/ui/workbench.mjs';
import { median, report } from './report.mjs';

report('the .vsix', statSync(vsixPath).size / 1e6, 'MB', 10);
const server = await startServer();
const browser = await chromium.launch(chromiumOptions());
try {
  const times = [];
  for (let i = 0; i < 5; i++) {
    const page = await browser.newPage();
    const vscode = new Workbench(page, server, server.newFolder());
    await vscode.start();
    await vscode.command('Developer: Show Running Extensions');
    const time = page
      .locator('.extension')
      .filter({ hasText: 'Typetrace' })
      .getByText(/Activation: \d+ms/);
    times.push(Number(/\d+/.exec(await time.innerText())[0]));
    await page.close();
  }
  report('activation, median of 5', median(times), 'ms', 50);
} finally {
  await browser.close();
  await server.stop();
}
