// Private fields, which only trace code inside their class can read.
import { Cases } from '../support/cases';
import { NODES } from '../support/nodes';

const cases = new Cases({
  'library.mjs': `
    export class Sealed { #secret = 1; open = 2; read() { return this.#secret; } }
    export class OnlyMethods {
      static #count = 0;
      colour = '#fff;';
      #work() { return OnlyMethods.#count; }
      run() { return this.#work(); }
    }`,
});

cases.traces(
  'private fields are shown wherever an instance is, with those of its base classes',
  `
  class Base { #id = 1; }
  class Account extends Base {
    #id = 2;
    #early = this.peek();
    #password = 'hunter2';
    get #loud() { console.log('getter'); }
    /** @trace */
    peek(): number { return 0; }
  }
  class Failure extends Error { #code = 5; }
  /** @trace */
  function inspect(things: unknown[]): void {}
  inspect([new Account()]), inspect([new Failure('no')]), inspect([new Base(), Object.create(Base.prototype)]);`,
  `
  Account.peek => 0
    this = Account { #id: 1, #id: 2 }
  inspect
    things = [Account { #id: 1, #id: 2, #early: 0, #password: <redacted> }]
  inspect
    things = [Failure: no { #code: 5 }]
  inspect
    things = [Base { #id: 1 }, Base {}]`,
  { prints: '' },
);

cases.traces(
  'each evaluation of a class has its own private fields',
  `
  const tagged = (Base, tag) => class extends Base { #tag = tag; };
  class Twice extends tagged(tagged(Object, 'a'), 'b') {}
  /** @trace */
  function inspect(thing: unknown): void {}
  inspect(new Twice());`,
  `
  inspect
    thing = Twice { #tag: "a", #tag: "b" }`,
);

cases.traces(
  'private fields that cannot be read are not passed over in silence',
  `
  import { OnlyMethods, Sealed } from './library.mjs';
  class Mine extends Sealed { #own = 3; }
  /** @trace off */
  class Off { #key = 1; key() { return this.#key; } }
  class Partly { #shown = 1; /** @trace off */ #left = 2; }
  /** @trace */
  function inspect(thing: unknown): void {}
  [new Mine(), new Off(), new Partly(), new OnlyMethods()].forEach((thing) => inspect(thing));`,
  `
  inspect
    thing = Mine { open: 2, #own: 3, #…: <unreadable> }
  inspect
    thing = Off { #…: <unreadable> }
  inspect
    thing = Partly { #shown: 1, #left: <unreadable> }
  inspect
    thing = OnlyMethods { colour: "#fff;" }`,
);

cases.behavesAlike(
  'a class with private fields keeps its name, its keys and its order of initialisation',
  `
  const order = [];
  const Named = class {
    static first = order.push(this.name)
    a = order.push('a')
    #b = order.push('b')
    #f = () => {}
    static #last = order.push('last')
    name() { return this.#f.name }
  };
  const named = new Named();
  console.log(order, named, named.name(), Reflect.ownKeys(Named), Reflect.ownKeys(Named.prototype));

  const traps = new Proxy({}, { get: (_, trap) => void console.log('trap', trap) });
  class Returns { constructor(object) { return object; } }
  class Stamp extends Returns { #mark = 1; static has(object) { return #mark in object; } }
  console.log(Stamp.has(new Stamp(new Proxy({}, traps))), Stamp.has(new Stamp(Object.create(null))));
  console.log(new Proxy(Stamp, traps).has({}));

  console.log(new (new Function('return ' + Stamp.toString().replace('extends Returns', ''))())());
  class Forgets extends Returns { constructor() {} }
  try { new Forgets(); } catch (error) { console.log(error.message); }`,
);

const DECORATED = `
  const replaced = (Base) => class Replacement extends Base {};
  @replaced
  class Service {
    static instances = 0;
    #state = 'idle';
    accessor mode = 1;
    /** @trace */
    static count(): number { return Service.instances; }
    /** @trace */
    run(): void {}
  }
  const Anonymous = class { static #n = 1; #x = 1; /** @trace */ static read(): void {} };
  new Service().run(), Service.count(), Anonymous.read();
  console.log(Service.name, Anonymous.name);`;

for (const [title, compilerOptions] of Object.entries({
  'standard decorators': { target: 'ES2022' },
  'experimental decorators, for ES2017': { target: 'ES2017', experimentalDecorators: true },
})) {
  new Cases({ 'tsconfig.json': { compilerOptions } }, NODES.slice(0, 1)).traces(
    `private fields are shown under ${title}`,
    DECORATED,
    `
    Service.run
      this = Replacement { #state: "idle", mode: <unreadable> }
    Service.count => 0
      this = class Replacement { instances: 0 }
    Anonymous.read
      this = class Anonymous { #n: 1 }`,
    { prints: 'Replacement Anonymous' },
  );
}
