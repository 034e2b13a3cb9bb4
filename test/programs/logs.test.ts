import { Cases } from '../support/cases';

const cases = new Cases();
const IMPORT = "import { createTracer, formatWith, log } from 'typetrace';";

cases.traces(
  'log, log.result and log.table',
  `
  ${IMPORT}
  /** @trace */
  function f() {
    log('n is', 1, ['text']);
    log.table([{ a: 1 }, { a: 2 }]);
    log.result('done');
  }
  f();
  log('at the top');`,
  `
  f => "done"
    n is 1 ["text"]
    table(2)
      0 = { a: 1 }
      1 = { a: 2 }
  at the top`,
);

cases.traces(
  'log.value returns its argument, evaluated once, whether it is on or off',
  `
  ${IMPORT}
  let calls = 0
  const user = { password: 'x' }
  /** @trace */
  async function f() {
    log.value(user.password)
    return 2 * log.value(await ++calls) + log.at(2).value(++calls)
  }
  console.log(await f(), calls)`,
  `
  f
    user.password = <redacted>
    await ++calls = 1`,
  { level: 1, prints: '4 2' },
);

cases.traces(
  'a log goes under the scope it is written in, even a closed one',
  `
  ${IMPORT}
  /** @trace track */
  function make() {
    const later = [];
    /** @trace */
    const add = (n) => later.push(() => log('late', n));
    add(1), add(2);
    return later;
  }
  /** @trace */
  function caller(callbacks) { callbacks.reverse().forEach((call) => call()); }
  caller(make());`,
  `
  make
    add
      late 1
    add
      late 2
  caller`,
);

cases.traces(
  'log.entry always runs its body, and log.block only when it is on',
  `
  ${IMPORT}
  const ran = []
  /** @trace */
  function f() {
    const n = log.entry('step', () => { log('inside'); return 2 })
    log.block('shown', () => log('detail'))
    log.at(2).entry(ran.push('header'), () => ran.push('entry'))
    log.at(2).block('hidden', () => ran.push('block'))
    log.at(2)(ran.push('argument'))
    return n
  }
  console.log(f(), ran.join())`,
  `
  f
    step
      inside
    shown
      detail`,
  { level: 1, prints: '2 entry' },
);

cases.traces(
  'levels by variable and alias, and withLevel',
  `
  ${IMPORT}
  const verbose = log.at(3);
  /** @trace 2 */
  function detail() {}
  for (const level of [1, 2]) log.at(level)('level', level);
  verbose('off');
  detail();
  await log.withLevel(3, async () => { await null; verbose('on'); detail(); });
  log.withLevel(0, () => log('off'));`,
  `
  level 1
  on
  detail`,
  { level: 1 },
);

cases.traces(
  'discardIf drops a subtree, also one that has outlived its block',
  `
  ${IMPORT}
  /** @trace */
  function f(n: number, lines) { while (lines--) log('line'); log.discardIf(n % 2); }
  /** @trace 2 */
  function off() { log.at(1).discardIf(true); }
  /** @trace */
  function main() { f(1, 1); f(2, 1); f(3, 10000); log.flush(); f(4, 0); off(); }
  main();`,
  `
  main
    f
      n = 2
      line
    f
      n = 4`,
  { level: 1 },
);

cases.traces(
  'log is followed through namespaces and require, and not through a name that shadows it',
  `
  const tt = require('typetrace');
  const { log: say } = require('typetrace');
  function shadowed(say) { say('mine'); }
  function inDefault(n = say('default')) {}
  class Field { n = tt.log('field'); }
  shadowed(console.log), inDefault(), new Field();`,
  `
  default
  field`,
  { ending: 'cjs', prints: 'mine' },
);

cases.traces(
  'formatWith prints a class and its subclasses, without tracing the printer',
  `
  ${IMPORT}
  class Money { cents = 250; }
  class Euros extends Money {}
  class Broken {}
  /** @trace */
  function print(money: Money): string { return '$' + money.cents / 100; }
  formatWith(Money, print);
  formatWith(Broken, () => { throw new Error('no'); });
  log({ price: new Euros() }, new Broken());`,
  '{ price: $2.5 } <unreadable>',
);

cases.traces(
  'createTracer takes a piece of work, with its async part, out of the trace',
  `
  ${IMPORT}
  import { statSync } from 'node:fs';
  /** @trace */
  async function work(n: number) { await null; log('in', n); }
  const side = createTracer({ name: 'side' });
  console.log(side.path);
  await Promise.all([work(1), side.run(() => work(2)), work(3)]);
  side.close();
  console.log(/side_\\d+\\.db$/.test(side.path), statSync(side.path).size > 0);`,
  `
  work
    n = 1
    in 1
  work
    n = 3
    in 3`,
  { prints: 'undefined\ntrue true' },
);
