// The values whose contents are not properties: web classes, bytes, promises, proxies and streams.
import assert from 'node:assert/strict';
import { Cases } from '../support/cases';

const cases = new Cases();
/** `see` logs each value on its own. `ran` stands for code of the program's that must not run. */
const SEE = `
  import { log } from 'typetrace';
  const see = (...values) => values.forEach((value) => log(value));
  const ran = () => console.log('ran');`;

cases.traces(
  'the classes of the web show their contents',
  `${SEE}
  const form = new FormData();
  form.append('a', '1'), form.append('a', '2');
  see(new Headers({ accept: 'text/html' }), new Headers(), new URLSearchParams('a=1&a=%20'), form);
  form.delete('a'), form.append('f', new Blob([]), 'a.txt');
  see(form, new Blob(['abc'], { type: 'text/plain' }), new URL('mailto:ann@example.com'));
  see(new Request('http://a.example/', { headers: { b: '1' } }), new Response(null, { status: 204 }));
  const controller = new AbortController();
  const any = AbortSignal.any([controller.signal]);
  see(controller), controller.abort('enough'), see(controller.signal, any);
  see(new CustomEvent('tick', { detail: [true] }), new (class Extra extends Headers { n = 1; })([['a', 'b']]));`,
  `
  Headers { accept: "text/html" }
  Headers {}
  URLSearchParams(2) { "a" => "1", "a" => " " }
  FormData(2) { "a" => "1", "a" => "2" }
  FormData(1) { "f" => File { name: "a.txt", size: 0, type: "" } }
  Blob { size: 3, type: "text/plain", bytes: <unreadable> }
  URL mailto:ann@example.com
  Request { method: "GET", url: "http://a.example/", headers: Headers { b: "1" } }
  Response { status: 204, headers: Headers {} }
  AbortController { signal: AbortSignal { aborted: false } }
  AbortSignal { aborted: true, reason: "enough" }
  AbortSignal { aborted: true, reason: "enough" }
  CustomEvent { type: "tick", detail: [true] }
  Extra { a: "b", n: 1 }`,
);

cases.traces(
  'secrets are hidden in those classes, and in keys',
  `${SEE}
  const form = new FormData();
  form.append('password', 'made-up');
  see(new Headers({ Authorization: 'made-up', 'set-cookie': 'a=1' }), new URLSearchParams('api_key=1'), form);
  see(Buffer.from('password=made-up'), { 'postgres://me:made-up@db/a': 1 });`,
  `
  Headers { Authorization: <redacted>, "set-cookie": <redacted> }
  URLSearchParams(1) { "api_key" => <redacted> }
  FormData(1) { "password" => <redacted> }
  Buffer(16) "password=<redacted>"
  { "postgres://me:<redacted>@db/a": 1 }`,
);

cases.traces(
  "a program's class is not taken for Node's class of the same name",
  `${SEE}
  const names = \`Headers Request Response Blob File Event CustomEvent TextEncoder Promise Socket Server
    Agent Timeout Worker Dir Hash Interface Table Locale EventEmitter AbortSignal Element\`;
  const instances = names.split(/\\s+/).map((name) => {
    const Class = { [name]: class { detail = 1; encoder = 2; _path = 3; get value() { ran(); } } }[name];
    return new Class();
  });
  see(...instances);`,
  `Headers Request Response Blob File Event CustomEvent TextEncoder Promise Socket Server Agent
  Timeout Worker Dir Hash Interface Table Locale EventEmitter AbortSignal Element`
    .split(/\s+/)
    .map((name) => `${name} { detail: 1, encoder: 2, _path: 3 }`)
    .join('\n'),
  { prints: '' },
);

cases.traces(
  'bytes read as text where they are text',
  `${SEE}
  const bytes = Uint8Array.of(1, 2, 3, 4).buffer;
  const moved = new ArrayBuffer(1);
  const viewOfMoved = new DataView(moved);
  structuredClone(moved, { transfer: [moved] });
  see(Buffer.from('é "🐫"\\n'), Buffer.from('a'.repeat(30)), Buffer.alloc(0), Buffer.of(0x61, 0), Buffer.of(0xff));
  see(bytes, new DataView(bytes, 1, 2), new SharedArrayBuffer(1), moved, viewOfMoved);`,
  String.raw`
  Buffer(10) "é \"🐫\"\n"
  Buffer(30) "aaaaaaaaaaaaaaaaaaaa"…
  Buffer(0) []
  Buffer(2) [97, 0]
  Buffer(1) [255]
  ArrayBuffer(4) [1, 2, 3, 4]
  DataView(2) [2, 3]
  SharedArrayBuffer(1) [0]
  ArrayBuffer { <detached> }
  DataView { <detached> }`,
  { maxStringLength: 20 },
);

cases.traces(
  'a promise shows its state',
  `${SEE}
  const failed = (reason) => { const p = Promise.reject(reason); p.catch(() => {}); return p; };
  const values = [-0, 1e21, 2n, true, null, Symbol('s'), '<pending>', 'it\\'s "\`\\\\\\n\\0\\ud800', { a: [true] }, ran];
  see(new Promise(() => {}), ...values.map((value) => Promise.resolve(value)));
  see(failed(new RangeError('no')), failed(undefined), failed(new Proxy({ a: 1 }, { get: ran })));
  const cycle = {};
  see(cycle.promise = Promise.resolve(cycle), Object.assign(Promise.resolve(1), { id: 7 }));
  class Task extends Promise {}
  class Sly extends Promise { get [Symbol.toStringTag]() { ran(); } }
  see(Task.resolve(1), Sly.resolve(1));`,
  String.raw`
  Promise { state: "pending" }
  Promise { state: "fulfilled", value: -0 }
  Promise { state: "fulfilled", value: 1e+21 }
  Promise { state: "fulfilled", value: 2n }
  Promise { state: "fulfilled", value: true }
  Promise { state: "fulfilled", value: null }
  Promise { state: "fulfilled", value: Symbol(s) }
  Promise { state: "fulfilled", value: "<pending>" }
  Promise { state: "fulfilled", value: "it's \"${'`'}\\\n\u0000\ud800" }
  Promise { state: "fulfilled", value: { a: [true] } }
  Promise { state: "fulfilled", value: [Function ran] }
  Promise { state: "rejected", reason: RangeError: no }
  Promise { state: "rejected", reason: undefined }
  Promise { state: "rejected", reason: Proxy { a: 1 } }
  Promise { state: "fulfilled", value: { promise: <circular> } }
  Promise { state: "fulfilled", value: 1, id: 7 }
  Task { state: "fulfilled", value: 1 }
  Sly { <unreadable> }`,
  { prints: '' },
);

cases.traces(
  'a proxy reads as its target, and no trap runs',
  `${SEE}
  import { inspect } from 'node:util';
  const wrap = (target) => new Proxy(target, new Proxy({}, { get: ran }));
  class Point { x = 1; get [Symbol.toStringTag]() { ran(); } [inspect.custom]() { ran(); } }
  const cycle = {};
  const { proxy, revoke } = Proxy.revocable({ a: 1 }, {});
  see(wrap({ a: wrap([1, 2]) }), wrap(wrap(new Point())), wrap(new Map([[1, 2]])), wrap(ran));
  see(cycle.self = wrap(cycle), proxy), revoke(), see(proxy, wrap({ proxy }));
  const defaults = { ...inspect.defaultOptions };
  Object.assign(inspect.defaultOptions, { getters: true, showHidden: true, colors: true, depth: 0 });
  see(wrap({ get a() { ran(); } }), Promise.resolve(1000));
  Object.assign(inspect.defaultOptions, defaults);`,
  `
  Proxy { a: Proxy Array(2) [1, 2] }
  Proxy Point { x: 1 }
  Proxy Map(1) { 1 => 2 }
  Proxy [Function ran]
  Proxy { self: <circular> }
  Proxy { a: 1 }
  Proxy { <revoked> }
  Proxy { proxy: Proxy { <revoked> } }
  Proxy { a: <getter> }
  Promise { state: "fulfilled", value: 1000 }`,
  { prints: '' },
);

cases.traces(
  'objects from another realm read as ours do',
  `${SEE}
  import { runInNewContext } from 'node:vm';
  see(...runInNewContext(\`[
    {}, { a: [true] }, new (class Point { x = 1; })(), new (class Empty {})(), new Map([[1, 2]]), new Set([1]),
    new Date(0), /a/g, new TypeError('no'), Promise.resolve(1), new Proxy({ a: 1 }, {}), Object(1),
    new ArrayBuffer(1), new DataView(new ArrayBuffer(1)), Uint8Array.of(7), [[1, 2], [3, 4]], new WeakSet(),
  ]\`));`,
  `
  {}
  { a: [true] }
  Point { x: 1 }
  Empty {}
  Map(1) { 1 => 2 }
  Set(1) { 1 }
  1970-01-01T00:00:00.000Z
  /a/g
  TypeError: no
  Promise { state: "fulfilled", value: 1 }
  Proxy { a: 1 }
  [Number 1]
  ArrayBuffer(1) [0]
  DataView(1) [0]
  (uint8)[1]: [7]
  (float64)[2 2] min 1, max 4, mean 2.5: [[1, 2], [3, 4]]
  WeakSet { <unreadable> }`,
);

cases.traces(
  'streams and emitters read as their state, with what the program has added',
  `${SEE}
  import { EventEmitter, once } from 'node:events';
  import { PassThrough, Readable } from 'node:stream';
  class Lines extends Readable { _rest = 'a'; #count = 2; }
  class Store extends EventEmitter { items = []; }
  const pipe = new PassThrough();
  see(new Lines(), new Store(), new Store().on('add', ran).on('add', ran));
  pipe.end('abc'), see(pipe);
  await once(pipe.resume(), 'close'), see(pipe);
  see(new Readable().on('error', () => {}).destroy(new Error('cut')));`,
  `
  Lines { readable: "paused", _rest: "a", #count: 2 }
  Store { items: [] }
  Store { items: [], listenerCounts: { add: 2 } }
  PassThrough { readable: "paused", readableLength: 3, writable: "ending" }
  PassThrough { readable: "ended", writable: "finished" }
  Readable { readable: "destroyed", errored: Error: cut }`,
  { prints: '' },
);

cases.traces(
  'a method that the program has replaced is not called',
  `${SEE}
  const [request, params, form] = [new Request('https://a.example/'), new URLSearchParams('a=1'), new FormData()];
  const whilePatched = (owner, key, patch, value) => {
    const original = Object.getOwnPropertyDescriptor(owner, key);
    Object.defineProperty(owner, key, patch);
    log(value);
    Object.defineProperty(owner, key, original);
  };
  whilePatched(Request.prototype, 'url', { get: ran }, request);
  whilePatched(URLSearchParams.prototype, 'forEach', { value: ran }, params);
  whilePatched(FormData.prototype, 'forEach', { value: ran }, form);
  whilePatched(Map.prototype, 'values', { value: ran }, request);
  see(Object.create(Blob.prototype), Object.setPrototypeOf(new Map([[1, 2]]), class Other {}.prototype));`,
  `
  Request { method: "GET", url: <unreadable>, headers: Headers {} }
  URLSearchParams(1) { "a" => "1" }
  FormData { <unreadable> }
  Request { <unreadable> }
  Blob { <unreadable> }
  Other(1) { 1 => 2 }`,
  { prints: '' },
);

cases.behavesAlike(
  'reading consumes no body, handles no rejection and leaves no mark',
  `
  import { Readable } from 'node:stream';
  import { isDeepStrictEqual } from 'node:util';
  function see(value) { return [value]; }
  const post = () => new Request('https://a.example/', { method: 'POST', body: 'a', headers: { b: '1' } });
  const [request] = see(post());
  const [response] = see(new Response(new Blob(['b']).stream()));
  console.log(request.bodyUsed, response.body.locked, await request.text(), await response.text());
  const [stream] = see(Readable.from(['c']));
  console.log(stream.readableFlowing, stream.readableDidRead, await stream.toArray());
  see(new ReadableStream({ pull: () => console.log('pulled') }, { highWaterMark: 0 }));
  const init = [null, { headers: { b: '1' } }];
  console.log(isDeepStrictEqual(see(new Response(...init))[0], new Response(...init)));
  console.log(isDeepStrictEqual(see(new AbortController())[0], new AbortController()));
  /(?<=(a))(b)(x)?(?=.(d))/.test('-abc\\nabcd-');
  see([post, Promise.resolve('a\\nb'), new Proxy({}, {}), Buffer.from('a'), request]);
  console.log(['$1', '$2', '$3', '$4', '$5', '$_', '$&', '$+', '$\`', "$'"].map((key) => RegExp[key]));
  process.once('unhandledRejection', (reason) => console.log('unhandled', reason));
  see(Promise.reject('lost'));
  await new Promise(setImmediate);`,
);

const NAN_CHECKS = `
  import { EventEmitter } from 'node:events';
  import { Agent } from 'node:http';
  import { Readable } from 'node:stream';
  import { runInNewContext } from 'node:vm';
  /** @trace nan */
  function check(value: unknown): void {}
  class Hidden { #x = NaN; }
  const holding = (object) => Object.assign(object, { x: NaN });
  const values = {
    array: [NaN],
    map: new Map([[1, NaN]]),
    error: holding(new Error()),
    foreign: runInNewContext('({ x: NaN })'),
    view: holding(new DataView(new ArrayBuffer(1))),
    headers: holding(new Headers()),
    emitter: new EventEmitter().setMaxListeners(Infinity),
    agent: new Agent(),
    buffered: new Readable({ objectMode: true, read() {} }),
    signal: AbortSignal.abort(NaN),
    quietProxy: new Proxy({ x: NaN }, {}),
    quietPromise: holding(Promise.resolve(NaN)),
    quietField: new Hidden(),
    quietBytes: holding(new ArrayBuffer(1)),
    quietUrl: holding(new URL('https://a.example/')),
    quietWeakMap: holding(new WeakMap()),
    quietSecret: { password: NaN },
    token: { token: NaN, pwd: NaN },
  };
  values.buffered.push(NaN);
  const throwing = Object.keys(values).filter((key) => { try { check(values[key]); } catch { return true; } });
  console.log(throwing.join(' '));`;

cases.testOnEachNode(
  'the option `nan` throws where it did before these values could be read',
  cases.add(NAN_CHECKS, 'mts', {}),
  async ({ traced }) =>
    assert.equal(
      traced,
      'array map error foreign view headers emitter agent buffered signal token\n',
    ),
);
