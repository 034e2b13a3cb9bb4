import { readdirSync } from 'node:fs';
import { expect, test } from './workbench.mjs';

const SOURCE = `// @trace-file
function fib(n: number): number { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
function decay(step: number): number { return 10 ** (-step / 50); }
for (let step = 0; step <= 200; step++) decay(step);
fib(30);
`;

test('a decay is straight on the log scale, and a long export is cancelled', async ({
  vscode,
  page,
}) => {
  const { explorer } = vscode;
  vscode.write('long.ts', SOURCE);
  vscode.record('long.ts');
  await vscode.start();
  await vscode.openFromTracesView('long_1');

  await test.step('the log scale', async () => {
    await explorer.row('decay => 1').click();
    await explorer.press('P');
    await expect(explorer.plot).toContainText('201 values');
    /** The share of its whole fall that the curve has made at half its width. */
    const halfway = async () => {
      const path = await explorer.plot.locator('.curve .stroke').getAttribute('d');
      const ys = [...path.matchAll(/[ML][\d.]+ ([\d.]+)/g)].map(([, y]) => Number(y));
      return (ys[100] - ys[0]) / (ys[200] - ys[0]);
    };
    await expect.poll(halfway).toBeCloseTo(0.99);
    await explorer.button('Log', explorer.plot).click();
    await expect.poll(halfway).toBeCloseTo(0.5);
  });

  await test.step('a cancelled export leaves the file that was there, and no draft', async () => {
    vscode.write('long_1.json', 'earlier');
    const names = () => readdirSync(vscode.folder).filter((name) => name.startsWith('long_1'));
    await vscode.command('Typetrace: Export…');
    await vscode.pick('JSON');
    await expect(page.locator('.quick-input-box input')).toHaveValue(/long_1\.json$/);
    const ok = page.locator('.quick-input-widget').getByRole('button', { name: 'OK' });
    await ok.click();
    await expect(page.locator('.quick-input-widget')).toContainText('overwrite');
    await ok.click();
    // The second file is the export's draft.
    await expect.poll(names).toHaveLength(2);
    await vscode.notifications.getByRole('button', { name: 'Cancel' }).click();
    await expect.poll(names).toEqual(['long_1.json']);
    expect(vscode.read('long_1.json')).toBe('earlier');
    await expect(vscode.notifications.getByRole('dialog')).toHaveCount(0);
  });
});
