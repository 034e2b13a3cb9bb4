// Runs test/host inside a real extension host.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { chromiumOptions } from './chromium.mjs';
import { startCodeServer, workbenchUrl } from './code-server.mjs';
import { root, toolsDir } from './commands.mjs';

const SUITE = path.join(root, 'test/host/index.cjs');
const TIMEOUT_MS = 600_000;

export async function runInHostSuite() {
  const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'typetrace-host-')));
  const workspace = mkdtempSync(path.join(scratch, 'workspace-'));
  const env = { TYPETRACE_CACHE_DIR: path.join(scratch, 'cache') };
  try {
    const desktop = await findDesktop();
    if (desktop) await underElectron(desktop, workspace, env, path.join(scratch, 'profile'));
    else await underCodeServer(workspace, env);
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function findDesktop() {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return undefined;
  try {
    return await downloadAndUnzipVSCode({ cachePath: path.join(toolsDir, 'vscode') });
  } catch (error) {
    console.error(`Desktop VS Code cannot be had (${error.message}); using code-server.`);
    return undefined;
  }
}

function underElectron(vscodeExecutablePath, workspace, extensionTestsEnv, profile) {
  return runTests({
    vscodeExecutablePath,
    extensionDevelopmentPath: root,
    extensionTestsPath: SUITE,
    extensionTestsEnv,
    launchArgs: [workspace, '--disable-extensions', `--user-data-dir=${profile}`],
  });
}

async function underCodeServer(workspace, env) {
  const browser = await chromium.launch(chromiumOptions());
  const args = ['--vscode-option', 'enable-smoke-test-driver'];
  const server = await startCodeServer({ args, env });
  try {
    const page = await browser.newPage();
    await page.exposeFunction('codeAutomationLog', (type, parts) => {
      if (String(parts[0]).startsWith('[suite]')) console.log(parts.join(' ').slice(8));
    });
    await page.addInitScript(
      'globalThis.codeAutomationExit = (code) => { globalThis.exit = { code }; }',
    );
    const payload = (remote) => [
      ['extensionDevelopmentPath', remote(path.resolve(root))],
      ['extensionTestsPath', remote(SUITE)],
    ];
    await page.goto(workbenchUrl(server, workspace, payload));
    const exit = await page.waitForFunction('globalThis.exit', null, {
      timeout: TIMEOUT_MS,
      polling: 200,
    });
    if ((await exit.jsonValue()).code !== 0) throw new Error('The in-host suite failed.');
  } finally {
    await browser.close();
    await server.stop();
  }
}
