// These programs change their whole process, so each runs in a process of its own. Each must behave
// as it does untraced.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { NODES } from '../support/nodes';
import { Project, ROOT } from '../support/project';

const PROGRAMS = {
  'patches built-ins with functions that are themselves traced': `
    for (const [owner, names] of [
      [Array.prototype, ['push', 'map', 'some', 'join', 'forEach', 'includes']],
      [String.prototype, ['split', 'replace', 'slice', 'startsWith']],
      [Set.prototype, ['add', 'forEach']],
    ]) {
      for (const name of names) {
        const original = owner[name];
        owner[name] = function patched(...args) { return Reflect.apply(original, this, args); };
      }
    }
    console.log(f([1].map(f).join()));`,
  'freezes the prototypes and fakes the clocks': `
    for (const type of [Object, Array, Error, Function]) Object.freeze(type.prototype);
    performance.now = Date.now = process.hrtime = setTimeout = undefined;
    process.chdir('/');
    console.log(f({ a: [1] }));`,
  'listens to its process': `
    for (const event of ['worker', 'warning', 'beforeExit']) process.on(event, () => console.log(event));
    function Asm() { 'use asm'; function one() { return 1; } return { one: one }; }
    setTimeout(() => console.log(f(Asm().one()), process.execArgv), 20);`,
  'survives an uncaught exception': `
    process.on('uncaughtException', (error) => setImmediate(() => console.log(f(error.message))));
    setImmediate(() => { throw new Error('survived'); });`,
  'uses the corners of sloppy mode': `
    function corners(o) {
      with (o) var seen = a;
      label: function labelled() {}
      for (var i = 1 in {});
      try { throw 1; } catch (e) { var e = 2; }
      function arguments() {}
      return [seen, typeof labelled, i, e, typeof arguments, eval('var k = 3; k')];
    }
    console.log(f(corners({ a: 0 })), require.main === module, this === exports);
    if (f(1)) return;
    console.log('not reached');`,
};

for (const [name, body] of Object.entries(PROGRAMS)) {
  it(`a program that ${name}`, async () => {
    const p = new Project({ 'a.cjs': `${body}\nfunction f(x) { return x; }` });
    const { stdout, status } = p.node(['a.cjs']);
    assert.equal(status, 0);
    assert.notEqual(stdout, '');
    const traced = p.run(['--auto', 'a.cjs', '--auto-words', 'track all', 'a.cjs']);
    assert.deepEqual(
      [traced.stdout, traced.stderr],
      [stdout, 'typetrace: wrote .typetrace/a_1.db\n'],
    );
    assert.match(await p.tree(), /^ *f => /m);
  });
}

for (const script of ['a.cjs', 'a.mjs']) {
  it(`${script} finds V8's flags as they are untraced, before its first entry and after`, () => {
    const p = new Project({
      [script]: `
        const tag = process.getBuiltinModule('node:v8').cachedDataVersionTag;
        /** @trace */ function f() {}
        console.log(tag(), f(), tag());`,
    });
    for (const { executable } of NODES) {
      p.executable = executable;
      assert.equal(p.run([script]).stdout, p.node([script]).stdout, executable);
    }
  });
}

it("no field of the runtime's classes reaches a setter on Object.prototype", async () => {
  const code = ['runtime.js', 'writer-thread.js']
    .map((name) => readFileSync(path.join(ROOT, 'dist', name), 'utf8'))
    .join();
  const namesMatching = (pattern) => [...code.matchAll(pattern)].map(([, name]) => name);
  const classes = namesMatching(/^var (\w+) = class/gm);
  const fields = namesMatching(/this\.(\w+) = /g);
  // If the bundles were laid out otherwise, the program below would watch nothing.
  assert.ok(classes.includes('Activation') && classes.includes('WriterThread'));
  assert.ok(fields.includes('isUnwinding'));
  const p = new Project({
    'a.cjs': `
      const { createTracer, log } = require('typetrace');
      const classes = ${JSON.stringify(classes)};
      for (const name of new Set(${JSON.stringify(fields)})) {
        Object.defineProperty(Object.prototype, name, { __proto__: null, set(value) {
          if (classes.includes(this.constructor?.name.replace('_', ''))) console.log(name);
          const all = { writable: true, enumerable: true, configurable: true };
          Object.defineProperty(this, name, { __proto__: null, value, ...all });
        } });
      }
      /** @trace all nan */
      function f(x) { log(x); return NaN; }
      try { f(new Float32Array(1)); } catch (error) { console.log(error.name); }
      createTracer({ out: 'own.db' }).run(() => log(1));`,
  });
  assert.equal(p.run(['a.cjs']).stdout, 'TraceLimitError\n');
  assert.match(await p.tree(), /^ +x = \(float32\)\[1\]/m);
});

it('a TraceLimitError has its own name property, even where Error.prototype is frozen', () => {
  const p = new Project({
    'a.cjs': `
      Object.freeze(Error.prototype);
      /** @trace all nan */ function f() { return NaN; }
      try { f(); } catch (error) { console.log(JSON.stringify(error)); }`,
  });
  assert.equal(p.run(['a.cjs']).stdout, '{"name":"TraceLimitError"}\n');
});
