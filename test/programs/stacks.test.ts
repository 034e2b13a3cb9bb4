// The stacks of recorded errors, and errors that nothing caught.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { frameText } from '../../src/common/model/entry-text';
import { NODES } from '../support/nodes';
import { Project } from '../support/project';
import { dedent, walk, withTrace } from '../support/tree';

/** The first line of each error that `wanted` accepts, with its scope and its innermost frame. */
function errorsIn(project, wanted) {
  return withTrace(project.path(`.typetrace/${project.traces().at(-1)}`), (trace) =>
    [...walk(trace)]
      .filter(({ entry }) => wanted(entry))
      .map(({ entry: { name, text, stack }, above }) => {
        const frame = stack ? frameText(stack[0]) : 'with no stack';
        return `${above.at(-1)?.name ?? 'top'} ${name}: ${text.split('\n')[0]} ${frame}`;
      })
      .join('\n'),
  );
}

const STACKS = `import { runInNewContext } from 'node:vm';
import { make } from './unmarked.ts';
interface Stripped {}
/** @trace */
function see(error: Error): void {}
/** @trace */
function print(n: number): void { const m: number = n; console.error('failed:', new Error('printed')); }
const firstLine = (error: Error) => String(error.stack).split('\\n')[0];

const renamed = new Error('before');
see(renamed);
renamed.message = 'after';
console.log(firstLine(renamed));

const read = make('read');
console.log(firstLine(read));
see(read);
see(Object.assign(new Error('set'), { stack: 'Error: set\\n    at remote (lib/far.js:7:3)' }));
see(Object.defineProperty(new Error('getter'), 'stack', { get: () => console.log('getter ran') }));
const foreign = runInNewContext('Error.prepareStackTrace = () => { throw 1 }; new Error("realm")');
see(foreign);
print(1);

let formatted = 0;
const formatter = (error: Error) => (see(error), \`format \${++formatted} of \${error.message}\`);
Error.prepareStackTrace = formatter;
const custom = new Error('custom');
/(a)(b)?(c)/.test('-ac-');
see(custom);
console.log(RegExp.$1, RegExp.$2, RegExp.$3, RegExp.lastParen, RegExp.leftContext, RegExp.lastMatch);
console.log(formatted, custom.stack, new Error('inside').stack, Error.prepareStackTrace === formatter);
Object.freeze(Error);
see(new Error('frozen'));
`;

const UNCAUGHT = `
/** @trace */ async function rejects(reason) { await null; throw reason; }
/** @trace */ function throwsLater() { setImmediate(() => { throw new Error('thrown'); }); }
if (process.argv[2]) process.on('uncaughtException', (error) => console.log(error.name));
/** @trace */ function forgets() { rejects(new Error('rejected')); }
forgets(), rejects('a string'), throwsLater();`;

for (const { version, executable } of NODES) {
  it(`stacks point at the source, and the program cannot tell that they were read, on Node ${version}`, async () => {
    const unmarked = 'type T = string;\n\nexport const make = (text: T): Error => new Error(text);';
    const p = new Project({ 'a.mts': STACKS, 'unmarked.ts': unmarked }, executable);
    assert.equal(
      p.run(['a.mts']).stdout,
      'Error: after\nError: read\na  c c - ac\n0 format 1 of custom format 2 of inside true\n',
    );
    assert.equal(
      await errorsIn(p, ({ name }) => name === 'error' || name === 'console.error'),
      dedent(`
        see error: Error: before at a.mts:10:17
        see error: Error: read at make (unmarked.ts:3:41)
        see error: Error: set at remote (lib/far.js:7:3)
        see error: Error: getter with no stack
        see error: Error: realm at evalmachine.<anonymous>:1:46
        print console.error: failed: Error: printed at print (a.mts:7:81)
        see error: Error: custom at a.mts:27:16
        see error: Error: custom at a.mts:27:16
        see error: Error: inside with no stack
        see error: Error: frozen with no stack`),
    );
  });

  it(`each uncaught error is one entry, and the process ends as it does untraced, on Node ${version}`, async () => {
    const p = new Project({ 'a.cjs': UNCAUGHT }, executable);
    const rejected = 'forgets unhandled rejection: Error: rejected at forgets (a.cjs:5:44)';
    const all = [
      rejected,
      'throwsLater uncaught exception: Error: thrown at Immediate.<anonymous> (a.cjs:3:67)',
      'top unhandled rejection: "a string" with no stack',
    ].join('\n');
    for (const [args, expected] of [
      [['a.cjs'], rejected],
      [['a.cjs', 'survive'], all],
    ]) {
      const plain = p.node(args);
      const traced = p.typetrace(['run', '--', 'node', ...args]);
      assert.deepEqual([traced.status, traced.stdout], [plain.status, plain.stdout]);
      const messages = ({ stderr }) => stderr.match(/^Error.*|a\.cjs:\d+:\d+/gm);
      assert.deepEqual(messages(traced), messages(plain));
      assert.equal(await errorsIn(p, ({ kind }) => kind === 'uncaught'), expected);
    }
  });
}

it('a rejection is one entry in every mode, and what a module throws is an exception', async () => {
  const p = new Project({
    'a.mjs': `/** @trace */ function f() {}
      f(), Promise.reject(new Error('rejected'));
      process.once('uncaughtException', () => {});
      await new Promise(setImmediate);
      process.removeAllListeners('uncaughtException');
      throw new Error('thrown');`,
  });
  for (const mode of ['throw', 'strict', 'warn']) {
    p.typetrace(['run', '--', 'node', `--unhandled-rejections=${mode}`, 'a.mjs']);
    // In strict mode, Node reports the two errors in the same way.
    const second = mode === 'strict' ? 'unhandled rejection' : 'uncaught exception';
    assert.equal(
      await errorsIn(p, ({ kind }) => kind === 'uncaught'),
      'top unhandled rejection: Error: rejected at a.mjs:2:27\n' +
        `top ${second}: Error: thrown at a.mjs:6:13`,
    );
  }
});
