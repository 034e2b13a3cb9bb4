// Random programs. Function `fN` takes its own id and its caller's, and calls only later ones.
import fc from 'fast-check';

const KINDS = ['function', 'async function', 'function*', 'async function*'];
const FUNCTIONS = 5;

const pick = (...arbitraries) => fc.oneof(...arbitraries);
const small = fc.integer({ min: 0, max: 3 });
const join = (parts, format) => fc.tuple(...parts).map((values) => format(...values));

function expression(at, depth) {
  const leaves = [
    small.map(String),
    fc.constant('n'),
    fc.constant('n++'),
    small.map((k) => `say(${k})`),
  ];
  if (depth === 0) return pick(...leaves);
  const inner = expression(at, depth - 1);
  return pick(
    ...leaves,
    join([inner, inner, inner], (a, b, c) => `num(${a} ? ${b} : ${c})`),
    join([inner, inner], (a, b) => `num((${a}, ${b}))`),
    join([inner, inner], (a, b) => `num(${a} && ${b})`),
    ...(at.isAsync
      ? [inner.map((a) => `num(await ${a})`), inner.map((a) => `num(await slow(${a}))`)]
      : []),
    ...(at.isGenerator ? [inner.map((a) => `num(yield ${a})`)] : []),
    ...calls(at),
  );
}

function calls(at) {
  return at.callees
    .flatMap(({ name, isAsync, isGenerator }) => {
      const call = `${name}(++ids, id)`;
      if (isGenerator)
        return at.isGenerator && (at.isAsync || !isAsync) ? [`num(yield* ${call})`] : [];
      if (!isAsync) return [call];
      return at.isAsync ? [`num(await ${call})`, `start(${call})`] : [`start(${call})`];
    })
    .map((text) => fc.constant(text));
}

function statement(at, depth) {
  const value = expression(at, 2);
  const jumps = at.labels.flatMap((label) => [`break ${label}`, `continue ${label}`]);
  const simple = [
    value.map((a) => `say(${a})`),
    value.map((a) => `{ const v = ${a}\nsay(v) }`),
    value.map((a) => `var w = ${a}`),
    join(
      [
        value,
        pick(
          value.map((a) => `return ${a}`),
          value.map((a) => `throw ${a}`),
          fc.constantFrom('return', 'throw new Error("e")', ...jumps),
        ),
      ],
      (test, exit) => `if (${test} > 1) ${exit}`,
    ),
  ];
  if (depth === 0) return pick(...simple);
  const body = block(at, depth - 1);
  const label = `l${depth}`;
  const loopBody = block({ ...at, labels: [...at.labels, label] }, depth - 1);
  const sources = at.callees
    .filter((callee) => callee.isGenerator && (at.isAsync || !callee.isAsync))
    .map(({ name, isAsync }) => `for ${isAsync ? 'await ' : ''}(const x of ${name}(++ids, id))`);
  const heads = ['for (let i = 0; i < 2; i++)', 'for (const k in { a: 1 })', ...sources];
  if (at.isAsync) heads.push('for await (const x of [1, slow(2)])');
  return pick(
    ...simple,
    join([value, body, body], (test, a, b) => `if (${test}) ${a} else ${b}`),
    join([fc.constantFrom(...heads), loopBody], (head, a) => `${label}: ${head} ${a}`),
    join(
      [value, body, body, body],
      (test, a, b, c) => `switch (${test}) { case 0: ${a} case 1: ${b} break\ndefault: ${c} }`,
    ),
    join([body, body], (a, b) => `try ${a} catch (e) { say(e)\n${b} }`),
    join(
      [body, block({ ...at, isGenerator: false }, depth - 1)],
      (a, b) => `try ${a} finally ${b}`,
    ),
  );
}

function block(at, depth) {
  const statements = fc.array(statement(at, depth), { minLength: 1, maxLength: 2 });
  return statements.map((all) => `{\n${all.join('\n')}\n}`);
}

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
  .array(fc.constantFrom(...KINDS), { minLength: FUNCTIONS - 1, maxLength: FUNCTIONS - 1 })
  .chain((kinds) => {
    const functions = ['async function', ...kinds].map((kind, i) => ({
      kind,
      name: `f${i}`,
      isAsync: kind.startsWith('async'),
      isGenerator: kind.endsWith('*'),
    }));
    const bodies = functions.map((fn, i) => {
      const at = { ...fn, callees: functions.slice(i + 1), labels: [] };
      return join(
        [block(at, 2), block(at, 1)],
        (a, b) => `${fn.kind} ${fn.name}(id, caller) {${a}${b}}`,
      );
    });
    return join(bodies, (...all) => [HELPERS, ...all, MAIN].join('\n'));
  });

export function generatePrograms(seed, count) {
  return fc.sample(program, { seed, numRuns: count });
}
