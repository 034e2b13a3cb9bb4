import { expect, test } from './workbench.mjs';

const sourceWith = (rate, helper) => `// @trace-file
function ${helper}(kg: number): number { return kg * ${rate}; }
function main(id: string, grid: object): void { ${helper}(2); }
main('run ${rate}', [[[1, 2], [3, 4]], [[5, 6], [7, 8]]]);
`;

test('two runs are compared, pinned and exported, and a text log opens', async ({
  vscode,
  page,
}) => {
  const { explorer } = vscode;
  for (const source of [sourceWith(4, 'price'), sourceWith(5, 'cost')]) {
    vscode.write('post.ts', source);
    vscode.record('post.ts');
  }
  vscode.copy('test/fixtures/logs/control_flow.flushing-elapsed-ids.log', 'old.log');
  vscode.copy('test/fixtures/ppx/bin', 'bin');
  await vscode.start();
  await vscode.openFromTracesView('post_2');

  await test.step('differences are stepped through, ignored and pinned', async () => {
    await explorer.press('+');
    await vscode.pick('post_1.db');
    await explorer.expectSelected('id = "run 4" → "run 5"');
    await expect(explorer.comparison).toContainText('3 differences');
    await explorer.answer('Ignore', 'run \\d');
    await expect(explorer.comparison).toContainText('2 differences');
    await explorer.press('.');
    await explorer.expectSelected('price => 8');
    await expect(explorer.selected).toHaveAttribute('aria-description', 'only in the old run');
    await explorer.press('m', '.', 'm');
    await expect(explorer.row('price → cost => 8 → 10')).toBeVisible();
    await vscode.reload();
    await expect(explorer.row('price → cost => 8 → 10')).toBeVisible();
  });

  await test.step('a heat map has a slice chooser', async () => {
    await explorer.row(/^grid = /).click();
    await explorer.details.getByRole('slider', { name: 'Axis 0' }).fill('1');
    await explorer.details
      .getByRole('img', { name: /^\(float64\)/ })
      .hover({ position: { x: 5, y: 25 } });
    await expect(explorer.details).toContainText('[1 1 0] = 7');
  });

  await test.step('a subtree is exported', async () => {
    await explorer.row(/^price → cost /).click();
    await explorer.press('S');
    await vscode.pick('Text, box-drawn');
    await expect(page.locator('.quick-input-box input')).toHaveValue(/post_2\.txt$/);
    await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await expect(vscode.notifications).toContainText('Wrote post_2.txt');
    expect(vscode.read('post_2.txt')).toMatch(/^\[debug\] cost => 10 .*\n└─kg = 2\n$/);
  });

  await test.step('a text log has a tree, source links and a flame graph', async () => {
    await vscode.command('View: Close All Editors');
    await vscode.command('File: Focus on Files Explorer');
    await page.getByRole('treeitem', { name: 'old.log' }).click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Open as Trace' }).click({ delay: 200 });
    await explorer.row('postage => 9').click();
    await vscode.expectSelection('control_flow.ml', /^Ln 15, Col 37 /);
    await explorer.press('G');
    await expect(explorer.frame.getByRole('table', { name: 'Functions' })).toContainText('postage');
  });
});
