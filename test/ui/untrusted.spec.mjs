import { existsSync } from 'node:fs';
import path from 'node:path';
import { test } from '@playwright/test';
import { expect, startServer, Workbench } from './workbench.mjs';

test('in an untrusted workspace the explorer works, and nothing is executed', async ({ page }) => {
  const settings = { 'security.workspace.trust.startupPrompt': 'never' };
  const server = await startServer({ asksForTrust: true, settings });
  try {
    const vscode = new Workbench(page, server, server.newFolder());
    vscode.write('a.ts', '/** @trace degub */\nfunction f(n: number) {}\nf(1);\n');
    vscode.write('b.ml', 'let%debug_sexp f () = ()\n');
    vscode.write(
      '.vscode/settings.json',
      JSON.stringify({ 'typetrace.ocaml.buildCommand': 'touch built' }),
    );
    vscode.record('a.ts', '--out', 'a_1.db');
    await vscode.start();
    await expect(page.locator('.part.statusbar')).toContainText('Restricted Mode');
    for (const file of ['b.ml', 'a.ts']) {
      await vscode.open(file);
      await page.keyboard.insertText('\n');
      await vscode.save(file);
    }
    await expect(vscode.lens(/^1 call/)).toBeVisible();
    await expect(vscode.lens('Run')).toBeHidden();
    await vscode.command('Typetrace: Run File with Tracing');
    await expect(vscode.notifications).toContainText('Trust this workspace');
    await vscode.open('a_1.db');
    await vscode.explorer.expectRows(['f', '  n = 1']);
    const leftByRunning = ['built', '_build', '.typetrace'].map((name) =>
      path.join(vscode.folder, name),
    );
    expect([...leftByRunning, server.cache].filter(existsSync)).toEqual([]);
  } finally {
    await server.stop();
  }
});
