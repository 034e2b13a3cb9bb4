import { spawnSync } from 'node:child_process';
import { expect, test } from './workbench.mjs';

const CART = `// @trace-file
export class Cart {
  items: object[] = [];
  count = 0;
  add(item: object): number {
    this.items.push(item);
    this.count++;
    console.warn('<b>added</b>');
    return this.count;
  }
}
export function pay(cart: Cart): void {
  throw new Error('declined');
}
`;
const MAIN = `import { Cart, pay } from './cart';
const cart = new Cart();
cart.add({ sku: 's0', description: 'a notebook with dotted paper' });
pay(cart);
`;

test('a printed line, a stack and an object each lead to where they came from', async ({
  vscode,
}) => {
  const { explorer } = vscode;
  vscode.write('cart.ts', CART);
  vscode.write('main.ts', MAIN);
  expect(spawnSync(process.execPath, ...vscode.cli(['run', 'main.ts'])).status).toBe(1);
  await vscode.start('.typetrace/main_1.db');

  await test.step('a folded call has its arguments', async () => {
    await explorer.press('0');
    await expect(explorer.row('Cart.add({ sku: "s0", … }) => 1')).toBeVisible();
  });

  await test.step('the Output list', async () => {
    await explorer.press('O');
    await explorer.expectLines(['<b>added</b>', 'uncaught exception: Error: declined']);
    await expect(explorer.list).toBeFocused();
    await explorer.list.press('Enter');
    await explorer.expectSelected('console.warn: <b>added</b>');
    await expect(explorer.selected).toHaveAttribute('aria-description', 'warning output');
    await expect(explorer.row('this.count = 1')).toHaveAttribute('aria-description', 'write');
    await expect(explorer.row(/^this changed: .*\.count 0 → 1/)).toBeVisible();
    await explorer.list.getByRole('option').last().click();
    await explorer.expectSelected('uncaught exception: Error: declined');
  });

  await test.step('a stack', async () => {
    await explorer.list.press('D');
    await explorer.button(/^at .*main\.ts:4:1\)?$/, explorer.details).click();
    await vscode.expectSelection('main.ts', 'Ln 4, Col 1');
  });

  await test.step('the same object', async () => {
    await explorer.row(/^item = /).click();
    await explorer.press('a');
    await explorer.expectSelected(/^0 = \{ sku: "s0"|^items = \[\{ sku: "s0"/);
    await explorer.press('o');
    await explorer.expectLines(
      ['item', 'this.items[0]', 'cart.items[0]'].map((name) =>
        expect.stringContaining(`${name} = { sku`),
      ),
    );
  });
});
