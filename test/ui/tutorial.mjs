// The steps of docs/tutorial.md, for its test and for the script that takes its pictures.
import { expect } from './workbench.mjs';

/** Calls `shoot` with a picture's name wherever the tutorial shows that picture. */
export async function followTutorial(vscode, shoot = () => {}) {
  const { explorer, page } = vscode;
  const goToEndOf = (word) => {
    const lines = vscode.read('tiny-net/train.ts').split('\n');
    const lineIndex = lines.findIndex((text) => text.includes(word));
    const endIndex = lines[lineIndex].indexOf(word) + word.trimEnd().length;
    return vscode.goTo('train.ts', lineIndex + 1, endIndex + 1);
  };
  const editAt = async (word, command, expectedText) => {
    await goToEndOf(word);
    await vscode.command(`Typetrace: ${command}`);
    await expect(vscode.tab('train.ts')).toHaveClass(/dirty/);
    await vscode.save('train.ts');
    expect(vscode.read('tiny-net/train.ts')).toContain(expectedText);
  };
  const setSwitch = async (name, value) => {
    await goToEndOf(`${name} = ${!value}`);
    for (let i = 0; i < String(!value).length; i++) await page.keyboard.press('Backspace');
    await page.keyboard.insertText(String(value));
    await vscode.save('train.ts');
  };
  const run = async (runNumber, lastLine) => {
    await vscode.command('Typetrace: Run File with Tracing');
    await expect(vscode.tab(`train_${runNumber}.db`)).toBeVisible();
    await expect(vscode.terminal).toContainText(lastLine);
    await expect(explorer.row('trainStep')).toBeVisible();
  };

  await vscode.command("Typetrace: Open the Tutorial's Example");
  await expect(vscode.tab('train.ts')).toBeVisible();
  await editAt('function crossEntropy', 'Add Marker', '/** @trace */\nfunction crossEntropy');
  await editAt('function trainStep', 'Add Marker', '/** @trace */\nfunction trainStep');
  await editAt('  const loss ', 'Add Type Annotation', 'const loss: number');
  await shoot('mark');

  await run(1, /step 500: loss 0\.[01]/);
  await explorer.press('3');
  await explorer.row(/^losses => \(float32\)\[32 1\] min /).click();
  await expect(explorer.frame.getByRole('figure', { name: 'Heat map of losses' })).toBeVisible();
  await shoot('explore');

  await setSwitch('BROADCAST_BUG', true);
  await run(2, /step 500: loss 0\.[67]/);
  await vscode.command('Typetrace: Compare with Previous Run');
  await explorer.expectSelected('labels = (float32)[32 1] → (float32)[32]');
  await explorer.press('.');
  await explorer.expectSelected('crossEntropy => (float32)[32 1] → (float32)[32 32]');
  await shoot('compare');
  await explorer.row(/^loss => /).click();
  await explorer.press('P');
  await expect(explorer.plot.locator('.curve .stroke[d*="L"]')).toHaveCount(2);
  await shoot('curves');

  await setSwitch('BROADCAST_BUG', false);
  await setSwitch('NAN_BUG', true);
  await run(3, 'step 500: loss NaN');
  await vscode.command('Typetrace: Go to First NaN or Infinity');
  await explorer.expectSelected(/^lnNo => .* 1 infinite/);
  await expect(explorer.details.getByRole('group', { name: 'Origin' })).toContainText(
    /-Infinity in lnNo\[\d+\]\[0\].*Made by crossEntropy, fromlogits = .* max 1[78]/,
  );
  await shoot('nan');

  // From `lnNo`, `logits` is four rows up.
  await explorer.press('h', 'k', 'k', 'k', 'k', 'P');
  await explorer.plot.getByRole('combobox').selectOption('logits.max');
  await expect(explorer.plot).toContainText('501 values');
  await shoot('plot');
  // A click at the plot's left edge goes to one of the first steps.
  await explorer.plot.getByRole('application').click({ position: { x: 2, y: 100 } });
  await explorer.press('k', 'k', 'k', 'k');
  await explorer.expectSelected(/^step = \d$/);
}
