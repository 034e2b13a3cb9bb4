import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from './workbench.mjs';

const SOURCE = `
function area(w: number, h: number, unit = 'cm'): number {
  const scaled: number = w * 2;
  const other = h + 1;
  return scaled * other;
}
console.log('area:', area(3, 3));
`;

/** The files of the transform's cache that hold `area.ts`. */
function cacheSlots({ cache }) {
  return (existsSync(cache) ? readdirSync(cache) : [])
    .filter((name) => name.endsWith('.typetrace'))
    .map((name) => path.join(cache, name))
    .filter((slot) => readFileSync(slot, 'utf8').includes('area.ts'))
    .map((slot) => ({ text: readFileSync(slot, 'utf8'), writtenMs: statSync(slot).mtimeMs }));
}

test('mark, save, run, explore, jump to the source, annotate, run again', async ({
  vscode,
  page,
  server,
}) => {
  const { explorer } = vscode;
  vscode.write('area.ts', SOURCE);
  await vscode.start('area.ts');

  await test.step('a misspelt marker is reported on save', async () => {
    await vscode.goTo('area.ts', 1, 1);
    await page.keyboard.insertText('/** @trace degub */');
    await vscode.command('View: Focus Problems (Errors, Warnings, Infos)');
    const problem = page.getByText('Unknown marker word "degub". Did you mean "debug"?');
    await expect(async () => {
      await vscode.tab('area.ts').click();
      await vscode.save('area.ts');
      await expect(problem).toBeVisible({ timeout: 5000 });
    }).toPass();

    await vscode.goTo('area.ts', 1, 11);
    for (let i = 0; i < ' degub'.length; i++) await page.keyboard.press('Delete');
    await vscode.save('area.ts');
    await expect(problem).toBeHidden();
    expect(vscode.read('area.ts')).toBe(`/** @trace */${SOURCE}`);
  });

  await test.step('the run takes the file from the cache that saving filled', async () => {
    const holdsEarlierSave = () => cacheSlots(server).some(({ text }) => text.includes('degub'));
    await expect.poll(holdsEarlierSave).toBe(false);
    const filled = cacheSlots(server);
    expect(filled).toHaveLength(1);
    expect(filled[0].text).toContain('typetrace/runtime');
    await vscode.command('Typetrace: Run File with Tracing');
    await expect(vscode.tab('area_1.db')).toBeVisible();
    await expect(vscode.terminal).toContainText('area: 24');
    expect(cacheSlots(server)).toEqual(filled);
  });

  await test.step('the explorer shows the tree, and takes keys', async () => {
    await explorer.expectRows(['area => 24', '  w = 3', '  h = 3', '  scaled => 6']);
    await expect(explorer.row('area => 24')).toContainText(/\d(μs|ms|ns)/);
    await explorer.press('End');
    await explorer.expectSelected('scaled => 6');
    await explorer.press('ArrowLeft', 'ArrowLeft');
    await explorer.expectRows(['area(3, 3) => 24']);
    await explorer.press('ArrowRight', 'ArrowRight', 'ArrowDown');
    await explorer.expectSelected('h = 3');
  });

  await test.step('a click selects the range, beside the explorer', async () => {
    await explorer.row('scaled => 6').click();
    await vscode.expectSelection('area.ts', 'Ln 3, Col 15 (6 selected)');
    await expect(vscode.tab('area_1.db')).toBeVisible();
  });

  await test.step('quick fixes add one annotation and remove another', async () => {
    await vscode.goTo('area.ts', 4, 10);
    await vscode.quickFix('Add type annotation other: number');
    await expect(vscode.groupOf('area.ts')).toContainText('const other: number = h + 1;');
    await vscode.goTo('area.ts', 3, 10);
    await vscode.quickFix('Remove the type annotation of scaled');
    await expect(vscode.groupOf('area.ts')).toContainText('const scaled = w * 2;');
    await vscode.command('Typetrace: Run File with Tracing');
    await expect(vscode.tab('area_2.db')).toBeVisible();
    await explorer.expectRows(['area => 24', '  w = 3', '  h = 3', '  other => 4']);
  });
});
