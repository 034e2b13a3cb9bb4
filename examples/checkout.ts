interface Item {
  name: string;
  price: number;
  quantity: number;
}

const COUPONS: Record<string, number> = { WELCOME: 0.1 };

/** @trace */
function lineTotal(item: Item): number {
  const bulk: boolean = item.quantity >= 10;
  return item.price * item.quantity * (bulk ? 0.8 : 1);
}

/** @trace */
function discount(coupon: string): number {
  if (!(coupon in COUPONS)) throw new Error(`unknown coupon ${coupon}`);
  return COUPONS[coupon];
}

/** @trace */
function checkout(cart: Item[], coupon: string): number {
  const subtotal: number = cart.map(lineTotal).reduce((a, b) => a + b);
  const rate: number = discount(coupon);
  // Not recorded: it has no annotation. The quick fix adds one.
  const shipping = subtotal > 50 ? 0 : 5;
  return subtotal * (1 - rate) + shipping;
}

const cart = [
  { name: 'notebook', price: 4, quantity: 10 },
  { name: 'pen', price: 2, quantity: 4 },
];

for (const coupon of ['WELCOME', 'SPRING']) {
  try {
    console.log(`Total with ${coupon}: ${checkout(cart, coupon)}`);
  } catch (error) {
    console.log(String(error));
  }
}
