import { expect } from '@playwright/test';

/** The trace explorer that is open. */
export class Explorer {
  constructor(page) {
    this.page = page;
    this.frame = page.frameLocator('iframe.webview.ready').last().frameLocator('#active-frame');
    this.tree = this.frame.getByRole('tree', { name: 'Trace' });
    this.rows = this.tree.getByRole('treeitem');
    this.selected = this.tree.getByRole('treeitem', { selected: true });
    this.error = this.frame.getByRole('alert');
  }

  row(name) {
    return this.tree.getByRole('treeitem', { name, exact: true }).first();
  }

  async expand(name) {
    await this.row(name).locator('.twistie').click();
    await expect(this.row(name)).toHaveAttribute('aria-expanded', 'true');
  }

  async press(...keys) {
    for (const key of keys) await this.tree.press(key);
  }

  expectSelected(name) {
    return expect(this.selected).toHaveAttribute('aria-label', name);
  }

  /** The rows in view, indented by their level. */
  expectRows(lines) {
    const read = () =>
      this.rows.evaluateAll((rows) =>
        rows.map((row) => '  '.repeat(row.ariaLevel - 1) + row.ariaLabel),
      );
    return expect.poll(() => read().catch(() => [])).toEqual(lines);
  }
}
