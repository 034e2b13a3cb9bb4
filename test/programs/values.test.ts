import { Cases } from '../support/cases';

const cases = new Cases();
/** `see` logs each value inside an array, so that a string is shown with its quotes. */
const SEE = `import { log } from 'typetrace'; const see = (...values) => values.forEach((value) => log([value]));`;

cases.traces(
  'primitives',
  `
  ${SEE}
  see(-0, NaN, -Infinity, 2 ** 53, 0.1, 10n ** 20n, Symbol('s'), undefined, null, true);
  see('a\\ud800b', 'nul\\0 "é" 🐫\\n');`,
  String.raw`
  [-0]
  [NaN]
  [-Infinity]
  [9007199254740992]
  [0.1]
  [100000000000000000000n]
  [Symbol(s)]
  [undefined]
  [null]
  [true]
  ["a\ud800b"]
  ["nul\u0000 \"é\" 🐫\n"]`,
);

cases.traces(
  'objects',
  `
  ${SEE}
  class Point { x = 1; }
  const cycle = { name: 'c' }; cycle.self = cycle;
  const shared = {};
  see(new Point(), Object.create(null), [1, , 3], new Map([[{}, 1]]), new Set(['a']), cycle);
  see([shared, shared], { 'a b': 1, [Symbol('k')]: 2 }, new Date(0), new Date(NaN), /a\\/b/giu);
  see(new Float32Array([0.5]), Buffer.from('a'), new ArrayBuffer(3), Object(1), new WeakMap());
  see(Point, see, Promise.resolve(), new URL('https://me:pw@example.com/a?b'));
  see(Object.assign(new TypeError('outer', { cause: new Error('inner') }), { code: 7 }));
  see(new AggregateError([1], 'many'), new DOMException('gone', 'AbortError'));`,
  String.raw`
  [Point { x: 1 }]
  [{}]
  [[1, <empty>, 3]]
  [Map(1) { {} => 1 }]
  [Set(1) { "a" }]
  [{ name: "c", self: <circular> }]
  [[{}, {}]]
  [{ "a b": 1, [Symbol(k)]: 2 }]
  [1970-01-01T00:00:00.000Z]
  [Invalid Date]
  [/a\/b/giu]
  (float32)[1 1]: [[0.5]]
  [Buffer(1) "a"]
  [ArrayBuffer(3) [0, 0, 0]]
  [[Number 1]]
  [WeakMap { <unreadable> }]
  [[class Point]]
  [[Function see]]
  [Promise { state: "fulfilled", value: undefined }]
  [URL https://example.com/a?b]
  [TypeError: outer { code: 7, cause: Error: inner }]
  [AggregateError: many { errors: [1] }]
  [AbortError: gone]`,
);

cases.traces(
  'a value is a snapshot, and a large one unfolds',
  `
  /** @trace */
  function grow(list: object[]): number { return list.push({ later: true }); }
  grow([{ text: 'x'.repeat(40) }, { text: 'y'.repeat(40) }]);`,
  `
  grow => 3
    list = Array(2)
      0 = { text: "${'x'.repeat(40)}" }
      1 = { text: "${'y'.repeat(40)}" }
    list changed: [2] added { later: true }`,
);

cases.traces(
  'a value that exceeds the bounds shows how much was cut',
  `
  ${SEE}
  see([true, 2, 3, 4], { a: { b: 1, c: 2 } }, 'abc🐫def', new Set('abc'), new Array(1e9).fill(1, 0, 2));`,
  `
  [[true, 2, … 2 more]]
  [{ a: { … 2 more } }]
  ["abc"… 5 more characters]
  [Set(3) { "a", "b", … 1 more }]
  [[1, 1, … 999999998 more]]`,
  { maxValueDepth: 2, maxValueWidth: 2, maxStringLength: 4 },
);

cases.traces(
  "capture runs none of the program's code",
  `
  ${SEE}
  const calls = [];
  const spy = (name) => () => void calls.push(name);
  const traps = new Proxy({}, { get: (_, trap) => spy(trap) });
  class Sly extends Map {
    static get name() { calls.push('name'); }
    get size() { calls.push('size'); }
    [Symbol.iterator]() { calls.push('iterator'); }
    entries() { calls.push('entries'); }
    get [Symbol.toStringTag]() { calls.push('tag'); }
  }
  class Loud extends Error { get message() { calls.push('message'); } }
  const error = new Loud();
  const patched = [[Error, 'prepareStackTrace'], [JSON, 'stringify'], [Object, 'keys'],
    [Date.prototype, 'toISOString'], [Map.prototype, 'get'], [Object.prototype, 'toJSON']];
  const originals = patched.map(([owner, key]) => Object.getOwnPropertyDescriptor(owner, key));
  log('ready');
  for (const [owner, key] of patched) owner[key] = spy(key);
  see({ get g() { calls.push('getter'); } }, new Proxy({}, traps), Object.create(new Proxy({}, traps)));
  see(new Sly(), error, new Date(0), { toString: spy('toString') });
  log.flush();
  patched.forEach(([owner, key], i) => originals[i] ? Object.defineProperty(owner, key, originals[i]) : delete owner[key]);
  console.log(calls);`,
  `
  ready
  [{ g: <getter> }]
  [Proxy {}]
  [{}]
  [Map(0) {}]
  [Loud]
  [1970-01-01T00:00:00.000Z]
  [{ toString: [Function (anonymous)] }]`,
  { prints: '[]' },
);

const SECRETS = `
  import { log } from 'typetrace';
  /** @trace */
  function login(password: string, hasPassword: boolean, secretary: string, pin: number) {
    const API_KEY: string = 'k';
    log(password, { Authorization: 'a', 'set-cookie': ['c'] });
    log(new Map([['dbSecrets', 1]]), { PGPASSWORD: 2, token: 3 });
  }
  login('p', true, 'Ann', 4);`;

cases.traces(
  'secret names and keys are redacted, and more can be added',
  SECRETS,
  `
  login
    password = <redacted>
    hasPassword = true
    secretary = "Ann"
    pin = <redacted>
    API_KEY => <redacted>
    <redacted> { Authorization: <redacted>, "set-cookie": <redacted> }
    Map(1) { "dbSecrets" => <redacted> } { PGPASSWORD: <redacted>, token: 3 }`,
  { redact: ['pin'] },
);

cases.traces(
  'redaction can be switched off',
  SECRETS,
  `
  login
    password = "p"
    hasPassword = true
    secretary = "Ann"
    pin = 4
    API_KEY => "k"
    p { Authorization: "a", "set-cookie": ["c"] }
    Map(1) { "dbSecrets" => 1 } { PGPASSWORD: 2, token: 3 }`,
  { redact: false },
);

cases.traces(
  'a value of many chunks arrives whole, and a printer that throws spoils only its own part',
  `
  ${SEE}
  import { formatWith } from 'typetrace';
  class Bad {}
  formatWith(Bad, () => { throw new Error(); });
  log('é'.repeat(40_001), 65535, 65536, 'x'.repeat(50_000));
  see([1, new Bad(), 2]);`,
  `
  ${'é'.repeat(40_001)} 65535 65536 ${'x'.repeat(50_000)}
  [[1, <unreadable>, 2]]`,
  { maxStringLength: 50_000 },
);

/** These are enough to overflow the writer's cache of strings, and many start or hash alike. */
const STRINGS = Array.from({ length: 3000 }, (_, i) => [
  `k${i % 700}`,
  'ab'.repeat(30).slice(0, i % 52),
  ['Aa', 'BB', 'é', '\ud800', '\0'][i % 5].repeat(i % 3),
]);

cases.traces(
  'short strings are never confused, however they recur',
  `import { log } from 'typetrace'; for (const row of ${JSON.stringify(STRINGS)}) log(row);`,
  STRINGS.map((row) => `[${row.map((text) => JSON.stringify(text)).join(', ')}]`).join('\n'),
);

cases.traces(
  'a getter is told from a value when every object inherits `get` or `value`',
  `
  ${SEE}
  const object = { a: 1, b: undefined, get c() { return 2; } };
  for (const key of ['get', 'value']) {
    Object.defineProperty(Object.prototype, key, { configurable: true, get: () => console.log('ran') });
    see(object);
    delete Object.prototype[key];
  }`,
  `
  [{ a: 1, b: undefined, c: <getter> }]
  [{ a: 1, b: undefined, c: <getter> }]`,
  { prints: '' },
);

cases.traces(
  "reading an array's accessors and holes runs no getter and no inherited trap",
  `
  ${SEE}
  const ran = () => console.log('ran');
  const list = Object.defineProperties([[1], undefined, 2, 3, , 5], { 2: { get: ran }, 3: { set: ran, get: undefined } });
  const traps = { get: ran, has: ran, getOwnPropertyDescriptor: ran };
  const holey = Object.setPrototypeOf([, 1], new Proxy([], traps));
  see(list, holey, [[1, 2], Object.defineProperty([3, 4], 1, { get: ran })]);`,
  `
  [[[1], undefined, <getter>, <setter>, <empty>, 5]]
  [Object(2) [<empty>, 1]]
  [[[1, 2], [3, <getter>]]]`,
  { prints: '' },
);
