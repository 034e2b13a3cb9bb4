// Generates random programs that mix calls, `await`, `yield`, loops, jumps and exceptions.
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
  );
}

function calls(context) {
  return context.callees
    .flatMap(({ name, isAsync, isGenerator }) => {
      const call = `${name}(++ids, id)`;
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
    .map(({ name, isAsync }) => `for ${isAsync ? 'await ' : ''}(const x of ${name}(++ids, id))`);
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
  start = (p) => (pending.push(p.then(say, say)), 0);
let ids = 0, n = 0;
const said = [], pending = [];`;

const MAIN = `
for (let i = 0; i < 3; i++) start(f0(++ids, 0));
while (pending.length) await pending.shift();
console.log(said.join(), n, ids);`;

const program = fc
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
      const context = { ...fn, callees: functions.slice(i + 1), labels: [] };
      return combine(
        [block(context, 2), block(context, 1)],
        (a, b) => `${fn.kind} ${fn.name}(id, caller) {${a}${b}}`,
      );
    });
    return combine(bodies, (...all) => [HELPERS, ...all, MAIN].join('\n'));
  });

export function generatePrograms(seed, count) {
  return fc.sample(program, { seed, numRuns: count });
}
