// The values of real libraries: immer's drafts, Vue's reactive objects, Express's requests, jsdom's
// classes, and whatever a test makes in the realm that Jest gives it.
import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { it } from 'node:test';
import { packagesOf } from '../../scripts/lib/package-sets.mjs';
import { Cases } from '../support/cases';
import { projectWith, runBothWays } from '../support/toolchains';
import { dedent } from '../support/tree';

const cases = new Cases();
symlinkSync(packagesOf('values-1'), cases.project.path('node_modules'), 'junction');

const SEE = `
  import { createRequire } from 'node:module';
  import { log } from 'typetrace';
  const require = createRequire(import.meta.url);
  const see = (...values) => values.forEach((value) => log(value));`;

const IMMER_BUILDS = [
  'immer',
  './node_modules/immer/dist/cjs/immer.cjs.production.js',
  'immer-10',
  './node_modules/immer-10/dist/cjs/immer.cjs.production.js',
  'immer-9',
  './node_modules/immer-9/dist/immer.cjs.production.min.js',
];

for (const build of IMMER_BUILDS) {
  cases.traces(
    `a draft reads as what it holds now, in ${build}`,
    `${SEE}
    const { produce, enableMapSet } = require('${build}');
    enableMapSet();
    const base = { todos: [{ done: false }], ids: new Map([[1, 2]]), tags: new Set(['a']) };
    let kept;
    console.log(produce(base, (draft) => see(draft.todos, draft.ids, draft.tags)) === base);
    produce(base, (draft) => {
      draft.todos[0].done = true, draft.ids.set(3, 4), draft.tags.add('b');
      see(kept = draft.todos, draft.ids, draft.tags);
    });
    see(kept);`,
    `
    Proxy Array(1) [{ done: false }]
    Proxy Map(1) { 1 => 2 }
    Proxy Set(1) { "a" }
    Proxy Array(1) [{ done: true }]
    Proxy Map(2) { 1 => 2, 3 => 4 }
    Proxy Set(2) { "a", "b" }
    Proxy { <revoked> }`,
    { prints: 'true' },
  );
}

cases.traces(
  'a call that only reads a draft has not changed it',
  `
  import { produce } from 'immer';
  /** @trace */
  function count(state: any): number { return state.todos.length; }
  /** @trace */
  function add(state: any): void { state.todos.push('b'); }
  produce({ todos: ['a'] }, (draft) => void (count(draft), add(draft)));`,
  `
  count => 1
    state = Proxy { todos: ["a"] }
  add
    state = Proxy { todos: ["a"] }
    state changed: .todos[1] added "b"`,
);

cases.traces(
  "Vue's reactive objects read as their data, and no effect is subscribed",
  `${SEE}
  const { computed, effect, reactive, readonly, ref, toRef } = require('vue');
  const state = reactive({ n: 1, list: ['a'], ids: new Map([[1, 2]]) });
  const count = ref({ n: 1 });
  const double = computed(() => (console.log('computed'), 2 * state.n));
  const { list, ids } = state;
  const n = toRef(state, 'n');
  effect(() => (console.log('effect'), see(readonly(state), list, ids, count, n, double)));
  state.n++, list.push('b'), ids.clear(), (count.value = 2);
  console.log(double.value), see(double);`,
  `
  Proxy { n: 1, list: ["a"], ids: Map(1) { 1 => 2 } }
  Proxy Array(1) ["a"]
  Proxy Map(1) { 1 => 2 }
  Ref { value: { n: 1 } }
  Ref { value: 1 }
  ComputedRef { lastValue: undefined }
  ComputedRef { lastValue: 4 }`,
  { prints: 'effect\ncomputed\n4', console: false },
);

for (const express of ['express', 'express-4']) {
  cases.traces(
    `a handler's request and response are short, in ${express}`,
    `${SEE}
    import { once } from 'node:events';
    import { request } from 'node:http';
    const express = require('${express}');
    /** @trace */
    function item(req: any, res: any): void {
      const id: number = Number(req.params.id);
      res.end(String(id));
    }
    const app = express().disable('x-powered-by').use(express.json());
    app.use((req, res, next) => ((req.user = 'ann'), next())).post('/item/:id', item);
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    const headers = { host: 'shop', authorization: 'Bearer made-up', 'content-type': 'application/json' };
    const options = { host: '127.0.0.1', port: server.address().port, agent: false, headers };
    const sent = request({ ...options, method: 'POST', path: '/item/7?a=1&a=2' }).end('{"n":1}');
    const [response] = await once(sent, 'response');
    console.log(response.statusCode, String(await response.toArray()));
    server.close();`,
    `
    item
      req = IncomingMessage
        method = "POST"
        url = "/item/7?a=1&a=2"
        headers = Object
          host = "shop"
          authorization = <redacted>
          "content-type" = "application/json"
          connection = "close"
          "content-length" = "7"
        route = "/item/:id"
        params = { id: "7" }
        query = { a: ["1", "2"] }
        body = { n: 1 }
        user = "ann"
      res = ServerResponse
        statusCode = 200
        headers = {}
        headersSent = false
        writableEnded = false
      id => 7
      res changed: .headers["content-length"] added "1", .headersSent false → true, .writableEnded false → true`,
    { prints: '200 7' },
  );
}

cases.traces(
  "jsdom's classes show their contents",
  `${SEE}
  const { window: w } = new (require('jsdom').JSDOM)('<a href="/b">c</a>');
  const form = new w.FormData();
  form.append('a', '1');
  const link = w.document.querySelector('a');
  see(new w.Headers({ a: '1' }), new w.URLSearchParams('a=1'), form, new w.URL('https://me:pw@a.example/b?c#d'));
  see(new w.File(['b'], 'a.txt'), new w.AbortController(), new w.DOMException('gone', 'AbortError'));
  see(new w.CustomEvent('tick', { detail: 1 }), link, link.firstChild);
  w.close();`,
  `
  Headers { a: "1" }
  URLSearchParams(1) { "a" => "1" }
  FormData(1) { "a" => "1" }
  URL https://a.example/b?c#d
  File { name: "a.txt", size: 1, type: "", bytes: Buffer(1) "b" }
  AbortController { signal: AbortSignal { aborted: false } }
  AbortError: gone
  CustomEvent { type: "tick", detail: 1 }
  HTMLAnchorElement { localName: "a", attributes: { href: "/b" } }
  Text { data: "c" }`,
);

it("values read the same in Jest's realm", async () => {
  const p = projectWith('jest-30', {
    'jest.config.json': { transform: {} },
    'a.test.js': `
      /** @trace all */
      function see(value) {}
      class Empty {}
      test('values', () => {
        [
          {}, new Empty(), new Map([[1, [true]]]), new Date(0), new TypeError('no'), Promise.resolve(1),
          new Proxy({ a: 1 }, {}), new ArrayBuffer(1), Buffer.from('a'), new Headers({ a: '1' }),
          new URLSearchParams('a=1'), new Response(null), AbortSignal.abort('a'),
          new (require('node:stream').Readable)(),
        ].forEach((value) => see(value));
      });`,
  });
  runBothWays(p, ['node_modules/jest/bin/jest.js', '--cacheDirectory', 'cache']);
  assert.equal(
    (await p.tree()).replaceAll('see\n  value = ', ''),
    dedent(`
      {}
      Empty {}
      Map(1) { 1 => [true] }
      1970-01-01T00:00:00.000Z
      TypeError: no
      Promise { state: "fulfilled", value: 1 }
      Proxy { a: 1 }
      ArrayBuffer(1) [0]
      Buffer(1) "a"
      Headers { a: "1" }
      URLSearchParams(1) { "a" => "1" }
      Response { status: 200, headers: Headers {} }
      AbortSignal { aborted: true, reason: "a" }
      Readable { readable: "paused" }`),
  );
});
