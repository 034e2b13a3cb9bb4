// The runtime's core must run with nothing of Node, on any platform that implements its seam.
import assert from 'node:assert/strict';
import path from 'node:path';
import { it } from 'node:test';
import { createContext, runInContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { NodeFlag, Shape, Tag } from '../../src/common/format/codes';
import { SHORT_STRING_TAG } from '../../src/recording/runtime/capture/tape-layout';
import { Project, ROOT } from '../support/project';

/** Longer than a short string, so that the platform copies it. */
const MESSAGE = 'a price must not be negative, whatever the discount';

const PROGRAM = `
  /** @trace */
  function price(item: { cents: number }): number {
    if (item.cents < 0) throw new RangeError('${MESSAGE}');
    return item.cents;
  }
  /** @trace */
  function total(count: number): number {
    try { price({ cents: -1 }); } catch {}
    return count * price({ cents: 250 });
  }
  total(2);`;

/** On the neutral platform, esbuild refuses an import of any of Node's modules. */
function bundleCore() {
  const { outputFiles } = buildSync({
    entryPoints: [path.join(ROOT, 'test/support/memory-platform.ts')],
    bundle: true,
    platform: 'neutral',
    mainFields: ['module', 'main'],
    format: 'iife',
    globalName: 'runtime',
    write: false,
  });
  return outputFiles[0].text;
}

// These build the expected tapes, as tape-layout.ts describes them.
const unitsOf = (text) => Array.from(text, (character) => character.charCodeAt(0));
const shortString = (text) => [SHORT_STRING_TAG + text.length, ...unitsOf(text)];
const double = (number) => [Tag.Double, ...new Uint16Array(Float64Array.of(number).buffer)];
function node(shape, identity, label, parts) {
  const nothingCut = [Tag.Integer, 0];
  const counts = [parts.length, 0, label.length, 0];
  const head = [Tag.Node, shape | NodeFlag.HasIdentity, Tag.Integer, identity];
  return [...head, ...nothingCut, ...counts, ...unitsOf(label), ...parts.flat()];
}
const item = (identity, cents) =>
  node(Shape.Object, identity, 'Object', [shortString('cents'), cents]);

it('the core records nested calls in a bare context, on an in-memory platform', () => {
  const project = new Project({ 'shop.ts': PROGRAM });
  const instrumented = project.typetrace(['instrument', '--js', 'shop.ts']).stdout;

  // A new context has only the language's globals. Most web pages also lack shared memory.
  const context = createContext();
  runInContext('delete globalThis.SharedArrayBuffer; delete globalThis.Atomics;', context);
  runInContext(bundleCore(), context);
  runInContext(`((require) => { ${instrumented}\n})(() => runtime);`, context);
  runInContext('runtime.programEnded(3);', context);

  const error = node(Shape.Error, 2, `RangeError: ${MESSAGE}`, []);
  assert.deepEqual(JSON.parse(runInContext('JSON.stringify(runtime.trace)', context)), {
    files: ['shop.ts'],
    entries: [
      { role: 'Scope', name: 'total', parent: 0, ending: 'Returned' },
      { role: 'Value', name: 'count', parent: 1, number: 2 },
      { role: 'Scope', name: 'price', parent: 1, ending: 'Threw' },
      { role: 'Value', name: 'item', parent: 3, tape: item(1, double(-1)) },
      { role: 'Exception', name: 'price', parent: 3, tape: error },
      { role: 'Scope', name: 'price', parent: 1, ending: 'Returned' },
      { role: 'Value', name: 'item', parent: 6, tape: item(3, [Tag.Integer, 250]) },
      { role: 'Result', name: 'price', parent: 6, number: 250 },
      { role: 'Result', name: 'total', parent: 1, number: 500 },
    ],
    exitCode: 3,
  });
});
