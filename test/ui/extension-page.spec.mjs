// What a user sees right after installing: the extension's page, and its walkthrough.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from '../../scripts/lib/commands.mjs';
import { expect, test } from './workbench.mjs';

const manifest = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
const [walkthrough] = manifest.contributes.walkthroughs;

const hasLoaded = (image) => image.complete && image.naturalWidth > 0;

test("the extension's page has no broken picture or link, and leads to the pictures", async ({
  vscode,
  page,
}) => {
  await vscode.start();
  await vscode.command('View: Show Extensions');
  await page.locator('.extension-list-item').filter({ hasText: 'Typetrace' }).first().click();
  const readme = page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  await expect(readme.getByRole('heading', { name: 'Manual' })).toBeVisible();

  // VS Code removes each address that it does not allow, and leaves the element.
  const deadLinks = await readme.locator('a:not([href])').allTextContents();
  const brokenPictures = [];
  for (const image of await readme.locator('img').all()) {
    if (!(await image.evaluate(hasLoaded))) brokenPictures.push(await image.getAttribute('alt'));
  }
  expect({ brokenPictures, deadLinks }).toEqual({ brokenPictures: [], deadLinks: [] });
  await expect(readme.getByRole('cell', { name: 'docs/getting-started.md' })).toBeVisible();
  await expect(readme.getByRole('blockquote')).toContainText(walkthrough.title);

  await vscode.command('Welcome: Open Walkthrough...');
  await vscode.pick(walkthrough.title);
  for (const step of walkthrough.steps) {
    await page.locator('.getting-started-step').getByText(step.title, { exact: true }).click();
    const picture = page.getByRole('img', { name: step.media.altText });
    await expect.poll(() => picture.evaluate(hasLoaded), step.media.image).toBe(true);
  }
});
