import { followTutorial } from './tutorial.mjs';
import { test } from './workbench.mjs';

test('the tutorial leads to both bugs', async ({ vscode }) => {
  await vscode.start();
  await followTutorial(vscode);
});
