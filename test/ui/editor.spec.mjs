import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from './workbench.mjs';

const SOURCE = `/** @trace track */
function price(kg: number, note: string): number {
  if (kg < 0) throw new Error('negative');
  const base: number = kg > 10 ? 25 : 4;
  return base;
}
/** @trace */
function total(parcels: number[]): number {
  const count = parcels.length;
  let sum: number = 0;
  for (const kg of parcels) sum += price(kg, '[a](b) *c*');
  return sum;
}
total([2, 40]);
try { price(-1, ''); } catch {}
`;

test('the source shows the trace: lenses, values, steps, hovers, and a run on save', async ({
  vscode,
  page,
}) => {
  const { explorer } = vscode;
  const expectOverlay = () => expect.poll(() => vscode.overlay());
  vscode.write('post.ts', SOURCE);
  vscode.write('.vscode/settings.json', '{ "typetrace.runOnSave": true }');
  await vscode.start('post.ts');
  await expect(page.locator('[id="typetrace.typetrace.typetrace.status"]')).toContainText(
    '2 functions · 5 values',
  );
  await vscode.lens('Run').click();

  await test.step('a lens counts the calls, and opens them', async () => {
    await vscode.lens(/^3 calls · [\d.]+ [μm]s · 1 threw$/).click();
    await expect(explorer.searchBox(1)).toContainText('3 matches');
    await explorer.expectSelected('price => 4');
    await expectOverlay().toEqual({
      values: ['kg = 2, note = "[a](b) *c*" => 4', 'base = 4'],
      dimmed: "throw new Error('negative');25",
    });
  });

  await test.step('keys step through the calls', async () => {
    await vscode.goTo('post.ts', 3, 3);
    await page.keyboard.press('Shift+Alt+L');
    await explorer.expectSelected('price => 25');
    await expectOverlay().toMatchObject({ dimmed: "throw new Error('negative');4" });
    await page.keyboard.press('Shift+Alt+U');
    await explorer.expectSelected('total => 29');
    await expect(vscode.selection).toHaveText('Ln 8, Col 10');
    await expectOverlay().toEqual({
      values: ['parcels = [2, 40] => 29', 'sum = 0 → 29', 'sum = 29'],
      dimmed: '',
    });
    await page.keyboard.press('Shift+Alt+K');
    await explorer.expectSelected('price => 4');
  });

  await test.step('a hover lists values as text, each a link', async () => {
    await vscode.goTo('post.ts', 2, 29);
    await vscode.command('Show or Focus Hover');
    const hover = page.locator('.monaco-hover').filter({ hasText: '3 recorded values' });
    await hover.getByText('"[a](b) *c*"', { exact: true }).last().click();
    await explorer.expectSelected('note = "[a](b) *c*"');
    await expectOverlay().toMatchObject({
      values: ['kg = 40, note = "[a](b) *c*" => 25', 'base = 25'],
    });
  });

  await test.step('a needed annotation is shown disabled, and skip= is offered', async () => {
    await vscode.goTo('post.ts', 2, 17);
    await vscode.command('Refactor...');
    const menu = page.locator('.action-widget').first();
    await menu.getByText('Show Disabled').click();
    const disabled = menu
      .locator('.option-disabled')
      .filter({ hasText: 'Remove the type annotation of kg' });
    await expect(disabled).toHaveAttribute('aria-label', /implicitly has an 'any' type/);
    await page.keyboard.press('Escape');
    await vscode.quickFix('Stop recording kg (skip=kg)');
  });

  await test.step('saving runs again, and the explorer keeps its place', async () => {
    await vscode.save('post.ts');
    await expect(vscode.tab('post_2.db')).toBeVisible();
    await explorer.expectSelected('note = "[a](b) *c*"');
    await expectOverlay().toMatchObject({ values: ['note = "[a](b) *c*" => 25', 'base = 25'] });
  });

  await test.step('links follow edits, and say when a line is gone', async () => {
    await vscode.goTo('post.ts', 1, 1);
    await page.keyboard.insertText('// 🐫\n\n');
    await explorer.row('base => 25').click();
    await vscode.expectSelection('post.ts', 'Ln 6, Col 13 (4 selected)');
    await page.keyboard.press('ControlOrMeta+Shift+K');
    await explorer.row('base => 25').click();
    await expect(vscode.notifications).toContainText('Line 4 of post.ts is gone');
  });
});

test('OCaml gets values and dimmed branches, and an ambiguous or outside link asks first', async ({
  vscode,
  page,
}) => {
  const { explorer } = vscode;
  const outside = path.join(vscode.folder, '../outside.ml');
  writeFileSync(outside, 'let secret = 1');
  // Two folders of the workspace have the recorded source, so a link must ask which is meant.
  for (const name of ['one', 'two']) vscode.copy('test/fixtures/ppx/bin', `../roots/${name}/bin`);
  vscode.copy(
    'test/fixtures/ppx/3.1.0/control_flow/control_flow_1.db',
    '../roots/traces/control_flow_1.db',
  );
  const folders = ['one', 'two', 'traces'].map((name) => ({ path: `../roots/${name}` }));
  vscode.write('all.code-workspace', JSON.stringify({ folders }));
  await vscode.startWorkspace('all.code-workspace');
  await vscode.open('control_flow_1.db');

  await explorer.row('postage => 9').click();
  await expect(page.locator('.quick-input-title')).toHaveText('Which file is bin/control_flow.ml?');
  await vscode.pick('two/bin/control_flow.ml');
  await expect(vscode.tab('control_flow.ml')).toBeVisible();
  await expect
    .poll(() => vscode.overlay())
    .toEqual({
      values: ['p = (Box 3) => 9', 'kg = 3'],
      dimmed: 'Letter -> 1Box kg when kg > 10 -> 254Pallet (count, kg) -> count * kg',
    });
  await expect(vscode.lens(/^5 calls/)).toBeVisible();

  await vscode.command('Terminal: Create New Terminal (In Active Workspace)');
  await expect(vscode.terminal).toContainText(/[$#]/);
  await vscode.terminal.click({ force: true });
  await page.keyboard.type(`clear; printf '"%s":1:4\\n' ${outside}\n`);
  const line = vscode.terminal.locator('> div').filter({ hasText: /^".*outside.ml":1:4/ });
  const dialog = page.getByRole('dialog').filter({ hasText: 'outside the workspace' });
  await expect(async () => {
    await line.click({
      modifiers: ['ControlOrMeta'],
      position: { x: 60, y: 6 },
      force: true,
      delay: 100,
    });
    await expect(dialog).toBeVisible({ timeout: 1500 });
  }).toPass();
  await expect(vscode.tab('outside.ml')).toBeHidden();
  await dialog.getByRole('button', { name: 'Open' }).click();
  await expect(vscode.selection).toHaveText('Ln 1, Col 5');
});
