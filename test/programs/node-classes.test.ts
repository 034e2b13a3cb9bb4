// Goes through every class that each version of Node exposes.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { NODES } from '../support/nodes';
import { fixture, Project } from '../support/project';

const PROGRAM = `
  import { inspect } from 'node:util';
  import { log } from 'typetrace';
  import { exposedClasses, MAKERS, UNNAMED_MAKERS } from './node-classes.mjs';

  const report = { unmade: [], changed: [], warnings: [] };
  const instances = [];
  for (const [name, Class] of exposedClasses()) {
    if (MAKERS[name]) instances.push([name, await MAKERS[name](Class)]);
    else report.unmade.push(name);
  }
  for (const [name, make] of Object.entries(UNNAMED_MAKERS)) instances.push([name, await make()]);

  const insides = (value) => inspect(value, { customInspect: false, depth: 3 });
  await new Promise(process.nextTick);
  process.on('warning', (warning) => report.warnings.push(warning.message));
  for (const [name, value] of instances) {
    const before = insides(value);
    /(mark)/.test('mark');
    log.entry(name, () => log.value(value));
    log.entry(name, () => log.value(value));
    if (RegExp.$1 !== 'mark' || insides(value) !== before) report.changed.push(name);
  }
  await new Promise(process.nextTick);
  console.log(JSON.stringify(report));
  process.exit();`;

const words = (text) => text.trim().split(/\s+/);

/** Nothing can be read of these, in at least one version of Node. */
const UNREADABLE = words(`
  WeakMap WeakSet WeakRef FinalizationRegistry Iterator DisposableStack AsyncDisposableStack
  EventTarget MessagePort Navigator Performance PerformanceObserver Crypto CryptoKey SubtleCrypto
  WebAssembly.Module WebAssembly.Tag WebAssembly.Exception WebAssembly.Suspending
  assert.CallTracker async_hooks.AsyncLocalStorage async_hooks.AsyncResource console.Console
  crypto.Cipher crypto.Cipheriv crypto.Decipher crypto.Decipheriv crypto.DiffieHellman
  crypto.DiffieHellmanGroup crypto.ECDH crypto.Hash crypto.Hmac crypto.KeyObject
  crypto.X509Certificate module.SourceMap net.BlockList net.BoundSocket readline/promises.Readline
  sqlite.Session util.MIMEParams v8.Serializer v8.DefaultSerializer v8.GCProfiler vm.Script
  wasi.WASI worker_threads.Worker
  arrayIterator mapIterator setIterator stringIterator matchIterator headersIterator paramsIterator
  streamIterator generator asyncGenerator segments watcher histogram tracingChannel publicKey`);

/** Its instances hold nothing. */
const STATELESS = ['crypto.Certificate'];

/** One lists its bytes, and the other its commands and its globals. */
const LONG = ['WebAssembly.Memory', 'repl.REPLServer'];
const MAX_LINES = 30;

/** Each is on one line here, and has no port. */
const SUMMARIES = {
  'net.Socket':
    'Socket local = "127.0.0.1" remote = "127.0.0.1" readable = "flowing" writable = "open"',
  'http.IncomingMessage':
    'IncomingMessage method = "GET" url = "/a" headers = { host: "127.0.0.1", connection: "keep-alive" }',
  'http.ClientRequest':
    'ClientRequest method = "GET" protocol = "http:" host = "127.0.0.1" path = "/a" headers = { host: "127.0.0.1" } headersSent = true writableEnded = true',
  'http2.Http2ServerResponse':
    'Http2ServerResponse { statusCode: 200, headers: {}, writableEnded: false }',
  'https.Server': 'Server { listening: false, connections: 0 }',
};

async function recordAll(executable) {
  const makers = readFileSync(fixture('values/node-classes.mjs'));
  const p = new Project({ 'all.mjs': PROGRAM, 'node-classes.mjs': makers }, executable);
  const report = JSON.parse(p.run(['all.mjs']).stdout);
  const captures = (await p.tree()).split(/\n(?=\S)/).map((text) => {
    const [name, ...lines] = text.split('\n');
    return { name, text: lines.join('\n').replace('  value = ', ''), lineCount: lines.length };
  });
  return { report, captures };
}

for (const { version, executable } of NODES) {
  describe(`the classes of Node ${version}`, () => {
    let recording;
    const recorded = () => (recording ??= recordAll(executable));

    async function namesWhere(matches, exceptions = []) {
      const { captures } = await recorded();
      const names = new Set(captures.filter(matches).map(({ name }) => name));
      return [...names].filter((name) => !exceptions.includes(name));
    }

    it('are all tried', async () => {
      assert.deepEqual((await recorded()).report.unmade, []);
      assert.ok((await namesWhere(() => true)).length > 200);
    });

    it('never look empty', async () => {
      const looksEmpty = ({ text }) => /^[\w ()]*(\{\}|\[\])$|^\w*$/.test(text);
      assert.deepEqual(await namesWhere(looksEmpty), STATELESS);
    });

    it('show their contents, or else are known to say that they cannot', async () => {
      const isUnreadable = ({ text }) =>
        /^[\w ]*(\{ (#…: )?<unreadable> \}|<unreadable>)$/.test(text);
      assert.deepEqual(await namesWhere(isUnreadable, UNREADABLE), []);
    });

    it('include sockets and messages that read as a summary', async () => {
      const { captures } = await recorded();
      const textOf = (wanted) =>
        captures
          .find(({ name }) => name === wanted)
          .text.replace(/\s+/g, ' ')
          .replace(/\.1:\d+/g, '.1');
      for (const [name, text] of Object.entries(SUMMARIES)) assert.equal(textOf(name), text);
    });

    it('are short', async () => {
      assert.deepEqual(await namesWhere(({ lineCount }) => lineCount > MAX_LINES), LONG);
    });

    it('read the same twice, and are not changed by it', async () => {
      const { report } = await recorded();
      const differs = ({ text }, i, all) => i % 2 === 1 && text !== all[i - 1].text;
      assert.deepEqual(await namesWhere(differs), []);
      assert.deepEqual(report.changed, []);
      assert.deepEqual(report.warnings, []);
    });
  });
}
