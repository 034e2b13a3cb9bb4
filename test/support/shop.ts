import { Project } from './project';

/** Text that is markup in HTML, in Markdown and in a terminal. Every output must escape it. */
export const HOSTILE = '<img src=x onerror=alert(1)> `*[a](b)*` </details> \x1b[31m\x07';

const SOURCE = `import { log } from 'typetrace';
/** @trace */
function price(item: { name: string; kg: number }): number {
  if (item.kg < 0) throw new RangeError('negative');
  const base: number = item.kg > 10 ? 25 : 4;
  return base;
}
/** @trace */
async function ship(who: string, kgs: number[]): Promise<number> {
  await new Promise((resolve) => setTimeout(resolve, 5));
  return kgs.reduce((sum, kg) => sum + price({ name: who, kg }), 0);
}
/** @trace */
async function main(): Promise<void> {
  await Promise.all([ship('alice', [2, 2, Number(process.argv[2])]), ship('bob', [3])]);
  log.entry(${JSON.stringify(HOSTILE)}, () => log(${JSON.stringify(HOSTILE)}));
  try { price({ name: 'x'.repeat(90), kg: -1 }); } catch {}
}
main();
`;

/**
 * A project with the trace `shop_1.db`, which has concurrent calls, an exception, a value that
 * unfolds, and the `HOSTILE` text.
 */
export function shop() {
  const project = new Project({ 'shop.ts': SOURCE });
  project.run(['--out', 'shop_1.db', 'shop.ts', '40']);
  return project;
}
