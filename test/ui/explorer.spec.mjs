// The explorer's keys are listed in docs/reference/explorer.md.
import { BOTH_FORMATS } from './both-formats.mjs';
import { expect, test } from './workbench.mjs';

for (const sample of BOTH_FORMATS) {
  test(`the tree, search and flame graph, on ${sample.format}`, async ({ vscode, page }) => {
    sample.setUp(vscode);
    await vscode.start();
    await vscode.open(sample.file);
    await test.step('tree', () => checkTree(vscode.explorer, sample));
    await test.step('search', () => checkSearch(vscode.explorer, sample));
    await test.step('copy, and a link', () => checkCopyAndLink(vscode, sample));
    await test.step('state survives a hidden tab and a reload', () =>
      checkStateIsKept(vscode, sample));
    await test.step('flame graph', () => checkFlameGraph(vscode, page, sample));
  });
}

async function checkTree(explorer, { declinedRow }) {
  await explorer.press('0');
  await expect(
    explorer.row(declinedRow).getByRole('img', { name: 'holds an exception' }),
  ).toBeVisible();
  await expect(explorer.row('month => 80').getByRole('img')).toHaveCount(0);

  await explorer.press('Home', 'Space', 'j', 'j');
  await explorer.expectSelected('pay_all => 80');
  await expect(explorer.details).toContainText(/balance = 200.*\(result\) = 80/);
  await explorer.press('v');
  await explorer.expectSelected('pay_all');
  await expect(explorer.rows.nth(3)).toHaveAttribute('aria-label', 'month => 80');
  await explorer.press('v', 'c', 'k');
  await explorer.expectSelected('month => 80');
  await expect(explorer.row('balance = 200')).toHaveCount(0);

  await expect(explorer.selected).toContainText(/\d[μm]s/);
  await explorer.press('c', 't', 'i');
  await expect(explorer.selected).toContainText(/^#1month => 80exceptions\.\w+:\d+$/);
  await explorer.press('T');
  await expect(explorer.selected).toContainText(/@[\d.]+m?s$/);

  await explorer.press('j', 'j');
  await explorer.expectSelected('pay_all => 80');
  const id = /#\d+/.exec(await explorer.selected.innerText())[0];
  await explorer.press('f');
  await expect(explorer.frame.getByText(`Inside pay_all ${id}`)).toBeVisible();
  await expect(explorer.rows).toHaveCount(4);
  await explorer.press('[');
  await expect(explorer.row('month => 80')).toBeVisible();
  await explorer.button('Forward').click();
  await expect(explorer.row('month => 80')).toHaveCount(0);
  await explorer.press('[', '0', 'g');
  await explorer.answer('Entry id', id);
  await explorer.expectSelected('pay_all => 80');

  await explorer.press('9', 'Home');
  await explorer.expectSelected('month => 80');
  for (const [down, up] of [
    ['PageDown', 'PageUp'],
    ['d', 'u'],
  ]) {
    await explorer.press(down);
    await expect(explorer.selected).not.toHaveAttribute('aria-label', 'month => 80');
    await explorer.press(up);
    await explorer.expectSelected('month => 80');
  }
  await explorer.tree.hover();
  await explorer.page.mouse.wheel(0, 120);
  await expect(explorer.frame.locator('.sticky')).toContainText(
    /pay_all\(.*200.*\) => 80.*after => 170.*withdraw\(.*30\) => 170/,
  );

  await explorer.press('?');
  await expect(explorer.frame.getByRole('dialog', { name: 'Keys' })).toContainText('Next match');
  await explorer.page.keyboard.press('Escape');
  await explorer.button('More').click();
  await explorer.frame.getByRole('menuitemcheckbox', { name: 'Entry Ids', checked: true }).click();
  await explorer.press('T', 't', '0', 'Home');
}

async function checkSearch(explorer, { declinedRow }) {
  await explorer.search('amount = 40');
  await expect(explorer.searchBox(1)).toContainText('2 matches');
  await explorer.expectSelected('amount = 40');
  await expect(explorer.details).toContainText('amount = 40');
  await explorer.press('n', 'k');
  await explorer.expectSelected('balance = 20');
  await explorer.press('N', 'k');
  await explorer.expectSelected('balance = 120');

  await explorer.search('^decl|"decl', { add: true });
  await explorer.button('Regular Expression', explorer.searchBox(2)).click();
  await expect(explorer.searchBox(2)).toContainText('1 match');
  await explorer.search('Overdrawn', { add: true });
  await explorer.button('Threw', explorer.searchBox(3)).click();
  await explorer.search('month', { add: true });
  await explorer.searchBox(4).getByLabel('Slower than').fill('60s');
  await expect(explorer.searchBox(4)).toContainText('0 matches');
  await explorer.searchBox(4).getByLabel('Slower than').fill('1ns');
  await expect(explorer.searchBox(4)).toContainText('2 matches');
  await explorer.press('0');
  const stripeColours = () =>
    explorer
      .row(declinedRow)
      .locator('.marks i')
      .evaluateAll((stripes) =>
        // A stripe that was just redrawn is detached from the page, and has no style.
        stripes.flatMap(
          (stripe) => stripe.computedStyleMap().get('background-color')?.toString() ?? [],
        ),
      );
  await expect.poll(async () => new Set(await stripeColours()).size).toBe(4);
  // Searches 1 and 3 match only inside `pay_all`.
  const leadsIntoPayAll = /leads to search [13]/;
  await expect(explorer.row(declinedRow)).toHaveAttribute('aria-description', leadsIntoPayAll);
  await explorer.frame.getByLabel('Quiet path').fill('^pay_all$');
  await expect(explorer.row(declinedRow)).not.toHaveAttribute('aria-description', leadsIntoPayAll);
  await explorer.frame.getByLabel('Quiet path').fill('');

  for (const number of [4, 2, 1])
    await explorer.button('Close', explorer.searchBox(number)).click();
  await explorer.press('p');
  await expect(explorer.rows).toHaveCount(7);
  await expect(explorer.rows.last()).toHaveAttribute('aria-label', /^threw .*Overdrawn/);
  await explorer.press('p');
}

async function checkCopyAndLink(vscode, sample) {
  const { explorer } = vscode;
  await explorer.press('n', 'h', 'y');
  await expect
    .poll(() => vscode.clipboard())
    .toMatch(/^\[debug\] withdraw @ .*\n {2}balance = 20\n/);
  await explorer.press('j', 'j', 'Y');
  await expect
    .poll(() => vscode.clipboard())
    .toMatch(/:\/\/typetrace\.typetrace\/entry\?file=exceptions_1/);
  const link = await vscode.clipboard();
  await vscode.command('View: Close All Editors');
  await expect(vscode.tab(sample.file)).toBeHidden();
  await vscode.openLink(link);
  await explorer.expectSelected('amount = 40');
}

async function checkStateIsKept(vscode, sample) {
  const { explorer } = vscode;
  await vscode.command('View: Keep Editor');
  await explorer.search('left = -20');
  await explorer.press('i');
  const expectSameState = async () => {
    await explorer.expectSelected('left => -20');
    await expect(explorer.selected).toContainText('#');
    await expect(explorer.searchBox(1)).toContainText('1 match');
  };
  await expectSameState();
  await vscode.open(sample.source);
  await vscode.open(sample.file);
  await expectSameState();
  await vscode.reload();
  await expectSameState();
  await explorer.button('Close', explorer.searchBox(1)).click();
}

async function checkFlameGraph(vscode, page, sample) {
  const { explorer } = vscode;
  await explorer.press('G', '0');
  await expect(explorer.flame).toHaveAttribute('aria-busy', 'false');
  const functions = explorer.frame.getByRole('table', { name: 'Functions' });
  await explorer.button('Calls', functions).click();
  await expect(functions.getByRole('row').nth(1)).toContainText(/^pay_all7/);

  const firstCall = { position: { x: 1, y: 27 } };
  await explorer.flame.hover(firstCall);
  await expect(explorer.tooltip).toContainText(/month.*balance = 200.*\(result\) = 80/);
  const wholeTimeSpan = await explorer.flame.getAttribute('aria-description');
  const picture = () => explorer.flame.evaluate((canvas) => canvas.toDataURL());
  await page.mouse.wheel(0, -800);
  await expect(explorer.flame).not.toHaveAttribute('aria-description', wholeTimeSpan);
  for (const move of [
    () => explorer.flame.press('ArrowRight'),
    () => explorer.frame.getByRole('img', { name: 'Minimap' }).click(),
  ]) {
    const before = await picture();
    await move();
    await expect.poll(picture).not.toBe(before);
  }
  // Selecting a row in the tree pans the graph to that row's bar.
  const elsewhere = await picture();
  await explorer.press('End', 'Home');
  await expect.poll(picture).not.toBe(elsewhere);
  await explorer.flame.press('0');
  await expect(explorer.flame).toHaveAttribute('aria-description', wholeTimeSpan);

  await explorer.press('End');
  await explorer.flame.click(firstCall);
  await explorer.expectSelected('month => 80');
  await vscode.expectSelection(sample.source, sample.endOfMonthFunction);
  await explorer.button('Left Heavy').click();
  await expect(async () => {
    await explorer.flame.hover({ position: { x: 2, y: 27 } });
    await expect(explorer.tooltip).toContainText(/2 scopes in.*month/, { timeout: 1000 });
  }).toPass();
}
