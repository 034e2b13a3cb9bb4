// An object keeps its identity, a copy gets its own, and the program can see neither.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { NODES } from '../support/nodes';
import { Project } from '../support/project';
import { walk, withTrace } from '../support/tree';

const PROGRAM = `
  const { inspect, isDeepStrictEqual } = require('node:util');
  const v8 = require('node:v8');
  const vm = require('node:vm');
  /** @trace all */ function same(first, second) {}
  /** @trace all */ function different(first, second) {}

  const loud = new Proxy({}, { get: (_, trap) => void console.log('trap', trap) });
  const makers = [
    () => ({ a: 1 }),
    () => Object.freeze({ a: 1 }),
    () => Object.freeze([1]),
    () => Object.create(null),
    () => new Map([[1, 2]]),
    () => new Uint8Array(2),
    () => new (class Point { x = 1; #y = 2; })(),
    () => vm.runInNewContext('({ a: 1 })'),
  ];
  const look = (object) => [
    inspect(object, { showHidden: true }),
    Reflect.ownKeys(object),
    Object.isFrozen(object),
    v8.serialize(object).toString('hex'),
  ];
  for (const make of makers) {
    const object = make();
    same(object, object);
    different(object, make());
    console.log(look(object), isDeepStrictEqual(object, make()));
  }
  for (const object of [new Proxy({}, loud), process.env, globalThis, vm.createContext()]) {
    same(object, object);
    different(object, Object.create(object));
  }

  // The engine copies in other ways once the code is hot.
  const original = { a: 1 };
  same(original, original);
  const copiers = [(o) => ({ ...o }), (o) => Object.assign({}, o), ({ ...rest }) => rest];
  for (const copy of [...copiers, structuredClone]) {
    for (let i = 0; i < 3000; i++) copy(original);
    different(original, copy(original));
  }`;

for (const { version, executable } of NODES) {
  it(`tells objects from their copies, unseen by the program, on Node ${version}`, async () => {
    const p = new Project({ 'a.js': PROGRAM }, executable);
    assert.equal(p.run(['--out', 't.db', 'a.js']).stdout, p.node(['a.js']).stdout);
    const calls = await withTrace(p.path('t.db'), (trace) => {
      const identities = new Map();
      for (const { entry, above } of walk(trace)) {
        if (entry.role === 'scope') identities.set(entry, []);
        else if (entry.role === 'value') identities.get(above[0]).push(entry.identity);
      }
      return [...identities];
    });
    assert.equal(calls.length, 29);
    for (const [i, [call, [first, second]]] of calls.entries()) {
      assert.ok(first > 0 && second > 0, `call ${i} lacks an identity`);
      assert.equal(first === second ? 'same' : 'different', call.name, `call ${i}`);
    }
  });
}
