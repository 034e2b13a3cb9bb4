// Drives the packaged extension in real VS Code. Each method is something that a user does or sees.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync } from 'node:fs';
import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { test as base } from '@playwright/test';
import { startCodeServer, workbenchUrl } from '../../scripts/lib/code-server.mjs';
import { root, run } from '../../scripts/lib/commands.mjs';
import { vsixPath } from '../../scripts/lib/vsix.mjs';
import { expect, Explorer, PATIENCE_MS } from './explorer.mjs';

const SETTINGS = {
  'editor.minimap.enabled': false,
  'editor.quickSuggestions': { other: 'off', comments: 'off', strings: 'off' },
  'editor.autoClosingComments': 'never',
  'editor.autoIndent': 'none',
  'extensions.confirmedUriHandlerExtensionIds': ['typetrace.typetrace'],
  'window.dialogStyle': 'custom',
  'files.hotExit': 'off',
  // With long output, sticky scroll adds a second terminal element, which confuses our locator.
  'terminal.integrated.stickyScroll.enabled': false,
  // Without a GPU, any animation takes much of a core.
  'editor.cursorBlinking': 'solid',
  'workbench.reduceMotion': 'on',
  'workbench.colorTheme': 'Dark Modern',
};

export class Workbench {
  constructor(page, server, folder) {
    this.page = page;
    this.server = server;
    this.folder = folder;
    this.explorer = new Explorer(page);
    this.selection = page.locator('[id="status.editor.selection"]');
    this.notifications = page.locator('.notifications-toasts');
    this.choices = page.locator('.quick-input-list').getByRole('option');
    this.terminal = page.locator('.xterm-rows');
  }

  write(name, content) {
    mkdirSync(path.dirname(path.join(this.folder, name)), { recursive: true });
    writeFileSync(path.join(this.folder, name), content);
  }

  read(name) {
    return readFileSync(path.join(this.folder, name), 'utf8');
  }

  copy(fromProject, name) {
    cpSync(path.join(root, fromProject), path.join(this.folder, name), { recursive: true });
  }

  /** The arguments and the options with which to spawn Node to run our CLI in the folder. */
  cli(args) {
    const env = { ...process.env, TYPETRACE_CACHE_DIR: path.join(this.folder, '../cli-cache') };
    return [[path.join(root, 'dist/cli.js'), ...args], { cwd: this.folder, stdio: 'pipe', env }];
  }

  /** Records a trace with the CLI, outside the editor. */
  record(script, ...flags) {
    run(process.execPath, ...this.cli(['run', ...flags, script]));
  }

  clipboard() {
    return this.page.evaluate('navigator.clipboard.readText()');
  }

  async openLink(link) {
    await this.command('Developer: Open URL');
    await this.page.locator('.quick-input-box input').fill(link);
    await this.page.keyboard.press('Enter');
  }

  async reload() {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
  }

  /** Opens the folder, and `file` in it if one is given. */
  async openWindow(file) {
    const payload = (remote) => (file ? [['openFile', remote(path.join(this.folder, file))]] : []);
    await this.page.goto(workbenchUrl(this.server, this.folder, payload));
    await expect(
      file ? this.tab(path.basename(file)) : this.page.locator('.explorer-folders-view'),
    ).toBeVisible();
  }

  /** Opens the window, and waits until the activity bar shows that the extension is installed. */
  async start(file) {
    await this.openWindow(file);
    await expect(this.page.getByRole('tab', { name: 'Typetrace', exact: true })).toBeVisible();
  }

  async startWorkspace(file) {
    const url = new URL(this.server.url);
    url.searchParams.set('workspace', path.join(this.folder, file));
    await this.page.goto(url.href);
    await expect(this.page.getByRole('tab', { name: 'Typetrace', exact: true })).toBeVisible();
  }

  /** The file's tab, if it is the active tab of its editor group. */
  tab(name) {
    return this.page.locator(`.tab.active[data-resource-name="${name}"]`);
  }

  groupOf(name) {
    return this.page.locator('.editor-group-container').filter({ has: this.tab(name) });
  }

  /**
   * Types into the quick input, and calls `accept`. It tries again if the input closes, which
   * happens when an editor that is still opening takes the focus.
   */
  async quickInput(text, accept) {
    const input = this.page.locator('.quick-input-box input');
    await expect(async () => {
      if (await input.isVisible()) await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('F1');
      await expect(input).toBeFocused({ timeout: 2000 });
      await input.fill(text, { timeout: 2000 });
      await accept();
    }).toPass({ timeout: PATIENCE_MS });
  }

  async pick(label, { timeout } = {}) {
    const list = this.page.locator('.quick-input-list');
    await list.getByText(label, { exact: true }).first().click({ timeout });
  }

  expectChoices(labels) {
    return expect(this.choices.locator('.label-name')).toHaveText(labels);
  }

  async command(title) {
    await this.quickInput(`>${title}`, () => this.pick(title, { timeout: 5000 }));
  }

  async open(file) {
    await this.quickInput(file, () => this.pick(path.basename(file), { timeout: 5000 }));
    await expect(this.tab(path.basename(file))).toBeVisible();
  }

  traceItem(name) {
    return this.page.locator('.part.sidebar').getByRole('treeitem').filter({ hasText: name });
  }

  async openFromTracesView(name) {
    await this.command('Typetrace: Focus on Traces View');
    await this.traceItem(name).getByText(name, { exact: true }).click();
    await expect(this.tab(`${name}.db`)).toBeVisible();
  }

  async useTheme(name) {
    await this.command('Preferences: Color Theme');
    await this.page.getByPlaceholder(/Select Color Theme/).fill(name);
    await expect(this.page.locator('.quick-input-list .monaco-list-row.focused')).toContainText(
      name,
    );
    await this.page.keyboard.press('Enter');
    await expect(this.page.locator('.quick-input-widget')).toBeHidden();
  }

  async goTo(file, line, column) {
    await this.tab(file).click();
    await this.quickInput(`:${line}:${column}`, async () => {
      await this.page.keyboard.press('Enter');
      await expect(this.selection).toHaveText(`Ln ${line}, Col ${column}`, { timeout: 5000 });
    });
  }

  async save(file) {
    await this.page.keyboard.press('ControlOrMeta+s');
    await expect(this.tab(file)).not.toHaveClass(/dirty/);
  }

  /**
   * Applies a quick fix. It asks until the fix is offered, because the first request after a file
   * opens is often lost, or answered before the extension is active.
   */
  async quickFix(title) {
    const menu = this.page.locator('.action-widget').first();
    const focused = menu.locator('.monaco-list-row.focused');
    await expect(async () => {
      if (await menu.isVisible()) await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('ControlOrMeta+.');
      await expect(menu).toContainText(title, { timeout: 8000 });
    }).toPass();
    while (!(await focused.innerText()).includes(title))
      await this.page.keyboard.press('ArrowDown');
    await this.page.keyboard.press('Enter');
  }

  lens(text) {
    return this.page.locator('.codelens-decoration a').filter({ hasText: text }).first();
  }

  clickLens(text) {
    return this.lens(text).click();
  }

  /** The values that are drawn after the lines in view, and the code that is dimmed. */
  overlay() {
    return this.page.locator('.view-lines .view-line span span').evaluateAll((spans) => {
      const styleOf = (span, part) => span.ownerDocument.defaultView.getComputedStyle(span, part);
      spans.sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top);
      const cssStrings = spans
        .map((span) => styleOf(span, '::after').content)
        .filter((text) => text.startsWith('"'));
      const dimmed = spans.filter((span) => styleOf(span).opacity === '0.4');
      return {
        values: cssStrings.map((text) => JSON.parse(text).trim()),
        dimmed: dimmed
          .map((span) => span.textContent)
          .join('')
          .replace(/\s+/g, ' ')
          .trim(),
      };
    });
  }

  /** Clicks the file's tab first, because the status bar shows only the focused editor's selection. */
  async expectSelection(file, text) {
    await expect(async () => {
      await this.tab(file).click();
      await expect(this.selection).toHaveText(text, { timeout: 2000 });
    }).toPass({ timeout: PATIENCE_MS });
  }
}

/** Starts VS Code with the packaged extension installed. `newFolder` makes an empty workspace. */
export async function startServer(options = {}) {
  const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'typetrace-ui-')));
  const cache = path.join(scratch, 'cache');
  const env = { TYPETRACE_CACHE_DIR: cache };
  const server = await startCodeServer({
    vsix: vsixPath,
    ...options,
    settings: { ...SETTINGS, ...options.settings },
    env,
  });
  return {
    ...server,
    cache,
    newFolder(name = 'project') {
      const folder = path.join(mkdtempSync(path.join(scratch, 'test-')), name);
      mkdirSync(folder);
      return folder;
    },
    async stop() {
      await server.stop();
      rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

export const test = base.extend({
  server: [
    async ({ playwright }, use) => {
      // Playwright wants a destructured first parameter, and ESLint refuses an empty pattern.
      void playwright;
      const server = await startServer();
      await use(server);
      await server.stop();
    },
    { scope: 'worker', timeout: 600_000 },
  ],
  vscode: ({ page, server }, use) => use(new Workbench(page, server, server.newFolder())),
});

export { expect };
