import { expect as quickExpect } from '@playwright/test';

/** How long a check waits before it fails. A busy machine can take 30 s to start the extension. */
export const PATIENCE_MS = 90_000;

/** The timeout is not in Playwright's config, because scripts use this outside the test runner. */
export const expect = quickExpect.configure({ timeout: PATIENCE_MS });

/** `area => 24` also names `area(3, 3) => 24`, since a call has its arguments only while folded. */
function labelPattern(name) {
  if (name instanceof RegExp) return name;
  const escaped = name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`^${escaped.replace(/^[\w\\.]+(?= => |$)/, '$&(\\(.*\\))?')}$`);
}

/** Drives the trace explorer that is open. A row is named by its text, such as `area => 24`. */
export class Explorer {
  constructor(page) {
    this.page = page;
    this.frame = page.frameLocator('iframe.webview.ready').last().frameLocator('#active-frame');
    this.tree = this.frame.getByRole('tree', { name: 'Trace' });
    this.rows = this.tree.getByRole('treeitem');
    this.selected = this.tree.getByRole('treeitem', { selected: true });
    this.details = this.frame.getByRole('region', { name: 'Details' });
    this.list = this.frame.getByRole('listbox');
    this.flame = this.frame.getByRole('application', { name: 'Flame graph' });
    this.plot = this.frame.getByRole('region', { name: 'Plot' });
    this.comparison = this.frame.getByRole('group', { name: 'Comparison' });
    this.tooltip = this.frame.getByRole('tooltip');
    this.notices = this.frame.getByRole('status');
    this.error = this.frame.getByRole('alert');
  }

  row(name) {
    return this.tree.getByRole('treeitem', { name: labelPattern(name) }).first();
  }

  async expand(name) {
    await this.row(name).locator('.twistie').click();
    await expect(this.row(name)).toHaveAttribute('aria-expanded', 'true');
  }

  button(name, within = this.frame) {
    return within.getByRole('button', { name, exact: true });
  }

  searchBox(number) {
    return this.frame.getByRole('group', { name: `Search ${number}` });
  }

  /** Types into the current search, or a new one, and goes to its next match. */
  async search(text, { add = false } = {}) {
    if (add) await this.button('Add a Search').click();
    else await this.press('/');
    const input = this.frame.locator('input:focus');
    await input.fill(text);
    await input.press('Enter');
  }

  /** Types into the text box that has this label, and presses Enter. */
  async answer(label, text) {
    await this.frame.getByRole('textbox', { name: label }).fill(text);
    await this.frame.getByRole('textbox', { name: label }).press('Enter');
  }

  async press(...keys) {
    for (const key of keys) await this.tree.press(key);
  }

  expectSelected(name) {
    return expect(this.selected).toHaveAttribute('aria-label', labelPattern(name));
  }

  /** Waits until the lines in view in the panel's list are `lines`. */
  expectLines(lines) {
    const read = () =>
      this.list.getByRole('option').evaluateAll((options) => options.map((o) => o.ariaLabel));
    return expect.poll(read).toEqual(lines);
  }

  /** Waits until the rows in view are `lines`, with two spaces of indent for each level. */
  expectRows(lines) {
    const read = () =>
      this.rows.evaluateAll((rows) =>
        rows.map((row) => '  '.repeat(row.ariaLevel - 1) + row.ariaLabel),
      );
    // Reading fails while the webview is being replaced.
    return expect.poll(() => read().catch(() => [])).toEqual(lines);
  }
}
