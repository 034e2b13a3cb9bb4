// Generates random programs that mix calls, `await`, `yield`, loops, jumps, exceptions and
// writes.
//
// Each function `fN` is given an id for this call and the id of its caller, so that a test can
// check the nesting in the trace. It calls only functions with a higher N, so every program ends. A
// `context` says whether the current function is async or a generator, which functions it may call,
// and which labels it may jump to.
import fc from 'fast-check';

const KINDS = ['function', 'async function', 'function*', 'async function*'];
const FUNCTION_COUNT = 5;

const oneOf = (...arbitraries) => fc.oneof(...arbitraries);
const smallNumber = fc.integer({ min: 0, max: 3 });
const combine = (parts, format) => fc.tuple(...parts).map((values) => format(...values));

function expression(context, depth) {
  const leaves = [
    smallNumber.map(String),
    fc.constant('n'),
    fc.constant('n++'),
    smallNumber.map((k) => `say(${k})`),
  ];
  if (depth === 0) return oneOf(...leaves);
  const inner = expression(context, depth - 1);
  return oneOf(
    ...leaves,
    combine([inner, inner, inner], (a, b, c) => `num(${a} ? ${b} : ${c})`),
    combine([inner, inner], (a, b) => `num((${a}, ${b}))`),
    combine([inner, inner], (a, b) => `num(${a} && ${b})`),
    ...(context.isAsync
      ? [inner.map((a) => `num(await ${a})`), inner.map((a) => `num(await slow(${a}))`)]
      : []),
    ...(context.isGenerator ? [inner.map((a) => `num(yield ${a})`)] : []),
    ...calls(context),
    { weight: 5, arbitrary: write(context, inner) },
  );
}

const ASSIGNMENT_OPERATORS = ['=', '+=', '**=', '&&=', '||=', '??='];

/** Every step of a write says that it ran: its object, its key, its getter and its setter. */
function target(inner) {
  return oneOf(
    fc.constantFrom('m', 'w', 'box.plain', 'box.spied', 'box.inner.spied', 'proxy.plain'),
    inner.map((a) => `list[${a} & 1]`),
    inner.map((a) => `box.inner[key(${a})]`),
    combine([inner, inner], (a, b) => `pick(${a})[key(${b})]`),
  );
}

/** A compiler for an older target changes the order of evaluation in a pattern and a loop's head. */
function patternTarget(context, inner) {
  return context.isForCompilers ? fc.constantFrom('m', 'w', 'box.plain') : target(inner);
}

/** For ES5, SWC leaves an `await` in the operand of `++` as it is, which is a syntax error. */
function updateTarget(context, inner) {
  return target(context.isForCompilers ? fc.constantFrom('n', 'n++', 'say(1)') : inner);
}

function write(context, inner) {
  const place = target(inner);
  const counter = updateTarget(context, inner);
  const part = patternTarget(context, inner);
  const fallback = context.isForCompilers ? smallNumber : inner;
  // A minifier renames functions.
  const describe = context.isForCompilers ? 'typeof' : 'name';
  const operator = fc.constantFrom(...ASSIGNMENT_OPERATORS);
  return oneOf(
    combine([place, operator, inner], (to, op, a) => `num(${to} ${op} ${a})`),
    combine([place, operator, inner], (to, op, a) => `say(${to} ${op} ${a})`),
    combine([counter, fc.constantFrom('++', '--')], (to, op) => `say(${to}${op})`),
    combine([counter, fc.constantFrom('++', '--')], (to, op) => `say(${op}${to})`),
    combine([part, part, fallback, inner], (x, y, a, b) => `num([${x}, ${y} = ${a}] = [${b}])`),
    combine([part, inner], (to, a) => `num({ plain: u, spied: ${to} } = pick(${a}))`),
    fc
      .constantFrom('=', '&&=', '||=', '??=')
      .map((op) => `say(${describe}((fn = [null, num][n & 1], fn ${op} () => {})))`),
    inner.map((a) => `heir.write(${a})`),
  );
}

function calls(context) {
  return context.callees
    .flatMap(({ name, isAsync, isGenerator }) => {
      const call = `${name}(nextId(), id)`;
      if (isGenerator)
        return context.isGenerator && (context.isAsync || !isAsync) ? [`num(yield* ${call})`] : [];
      if (!isAsync) return [call];
      return context.isAsync ? [`num(await ${call})`, `start(${call})`] : [`start(${call})`];
    })
    .map((text) => fc.constant(text));
}

function statement(context, depth) {
  const value = expression(context, 2);
  const jumps = context.labels.flatMap((label) => [`break ${label}`, `continue ${label}`]);
  const simple = [
    value.map((a) => `say(${a})`),
    value.map((a) => `{ const v = ${a}\nsay(v) }`),
    value.map((a) => `var w = ${a}`),
    combine([target(value), value], (to, a) => `${to} = ${a}`),
    updateTarget(context, value).map((to) => `++${to}`),
    patternTarget(context, smallNumber).map((to) => `for (${to} of [1, 2]) say(n)`),
    combine(
      [
        value,
        oneOf(
          value.map((a) => `return ${a}`),
          value.map((a) => `throw ${a}`),
          fc.constantFrom('return', 'throw new Error("e")', ...jumps),
        ),
      ],
      (test, exit) => `if (${test} > 1) ${exit}`,
    ),
  ];
  if (depth === 0) return oneOf(...simple);
  const body = block(context, depth - 1);
  const label = `l${depth}`;
  const loopBody = block({ ...context, labels: [...context.labels, label] }, depth - 1);
  const generatorLoops = context.callees
    .filter((callee) => callee.isGenerator && (context.isAsync || !callee.isAsync))
    .map(({ name, isAsync }) => `for ${isAsync ? 'await ' : ''}(const x of ${name}(nextId(), id))`);
  const heads = ['for (let i = 0; i < 2; i++)', 'for (const k in { a: 1 })', ...generatorLoops];
  if (context.isAsync) heads.push('for await (const x of [1, slow(2)])');
  return oneOf(
    ...simple,
    combine([value, body, body], (test, a, b) => `if (${test}) ${a} else ${b}`),
    combine([fc.constantFrom(...heads), loopBody], (head, a) => `${label}: ${head} ${a}`),
    combine(
      [value, body, body, body],
      (test, a, b, c) => `switch (${test}) { case 0: ${a} case 1: ${b} break\ndefault: ${c} }`,
    ),
    combine([body, body], (a, b) => `try ${a} catch (e) { say(e)\n${b} }`),
    combine(
      [body, block({ ...context, isGenerator: false }, depth - 1)],
      (a, b) => `try ${a} finally ${b}`,
    ),
  );
}

function block(context, depth) {
  const statements = fc.array(statement(context, depth), { minLength: 1, maxLength: 2 });
  return statements.map((all) => `{\n${all.join('\n')}\n}`);
}

/** `say` notes a value for the output, and `start` runs a promise without awaiting it. */
const HELPERS = `
/** @trace off */
const say = (x) => (said.push(String(x)), num(x)), num = (x) => (typeof x === 'number' ? x : 0),
  slow = async (x) => { await null; return x },
  start = (p) => (pending.push(p.then(say, say)), 0),
  spy = (held) => ({
    plain: 0,
    get spied() { return say('get'), held },
    set spied(x) { say('set ' + x), (held = x) },
  }),
  nextId = () => ++ids,
  key = (x) => (say('key'), x & 1 ? 'plain' : 'spied'),
  pick = (x) => (say('pick'), x & 1 ? box : proxy),
  name = (f) => (typeof f === 'function' ? f.name : f);
/** @trace off */
const traps = {
  get: (to, k) => (say('trap get'), to[k]),
  set: (to, k, x) => (say('trap set'), (to[k] = x), true),
  getOwnPropertyDescriptor: (to, k) => (say('trap own'), Reflect.getOwnPropertyDescriptor(to, k)),
};
const box = Object.assign(spy(0), { inner: spy(1) }), proxy = new Proxy(spy(2), traps), list = [0, 1];
class Base { get spied() { return say('base get') } set spied(x) { say('base set ' + x) } }
class Heir extends Base { write(x) { return super.spied += x, super.plain = x, this.plain++ } }
/** @trace off */
const heir = new Heir();
let ids = 0, n = 0, m = 0, w = 0, u, fn;
const said = [], pending = [];`;

const MAIN = `
for (let i = 0; i < 3; i++) start(f0(nextId(), 0));
while (pending.length) await pending.shift();
console.log(said.join(), n, m, w, ids, JSON.stringify([box, list, heir]));`;

const program = (options) =>
  fc
    .array(fc.constantFrom(...KINDS), {
      minLength: FUNCTION_COUNT - 1,
      maxLength: FUNCTION_COUNT - 1,
    })
    .chain((kinds) => {
      const functions = ['async function', ...kinds].map((kind, i) => ({
        kind,
        name: `f${i}`,
        isAsync: kind.startsWith('async'),
        isGenerator: kind.endsWith('*'),
      }));
      const bodies = functions.map((fn, i) => {
        const context = { ...options, ...fn, callees: functions.slice(i + 1), labels: [] };
        return combine(
          [block(context, 2), block(context, 1)],
          (a, b) => `${fn.kind} ${fn.name}(id, caller) {${a}${b}}`,
        );
      });
      return combine(bodies, (...all) => [HELPERS, ...all, MAIN].join('\n'));
    });

export function generatePrograms(seed, count, options = { isForCompilers: false }) {
  return fc.sample(program(options), { seed, numRuns: count });
}
