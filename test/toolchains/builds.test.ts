// Projects that are built first, and whose output then runs under `typetrace run`.
import assert from 'node:assert/strict';
import { readFileSync, utimesSync } from 'node:fs';
import { it } from 'node:test';
import { buildSync } from 'esbuild';
import { ROOTS } from '../../src/common/model/ids';
import * as price from '../support/price-project';
import { placesIn, projectWith, runBothWays, treesOf } from '../support/toolchains';
import { childrenOf, withTrace } from '../support/tree';

const { DISCOUNT_TREE, LINES, PRICE, REFUSED_TREE, TOTAL_TREE, tsconfigWith } = price;
const TSC = 'node_modules/typescript/bin/tsc';
const MAIN = `import { discount, total } from './price.js';
discount(true).then(() => total(${LINES}, 200)).catch((error) => console.log(error.stack));`;

function builtByTsc(options, files = {}) {
  const p = projectWith('compilers-1', {
    'tsconfig.json': tsconfigWith({ noCheck: true, types: [], ...options }),
    'src/price.ts': PRICE,
    'src/main.ts': MAIN,
    ...files,
  });
  assert.equal(p.node([TSC]).status, 0);
  return p;
}

const stderrOfRun = (p) => p.run(['--', 'node', 'dist/main.js']).stderr;

for (const [name, options, type, flags = []] of [
  ['CommonJS', {}],
  ['ES5 with no comments', { target: 'es5', removeComments: true }],
  ['ES modules', { module: 'nodenext' }, 'module'],
  [
    'ES modules, run with source maps on',
    { module: 'nodenext' },
    'module',
    ['--enable-source-maps'],
  ],
]) {
  it(`what tsc builds as ${name} records as its source, and keeps its stack trace`, async () => {
    const p = builtByTsc({ sourceMap: true, ...options }, { 'package.json': { type } });
    const read = () => readFileSync(p.path('dist/price.js'), 'utf8');
    const { plain, traced } = runBothWays(p, [...flags, 'dist/main.js'], { read });
    assert.deepEqual(await treesOf(p), [`${DISCOUNT_TREE}\n${REFUSED_TREE}`]);
    assert.match(plain.stdout, flags.length > 0 ? /price\.ts:6:32/ : /price\.js:\d+/);
    assert.deepEqual(placesIn(traced), placesIn(plain));
    assert.equal(traced.read, plain.read);
    const { location } = await withTrace(p.path('.typetrace/node_1.db'), (trace) =>
      childrenOf(trace, ROOTS).at(-1),
    );
    assert.deepEqual(
      [location.path, location.startLine, location.startColumn],
      ['src/price.ts', 4, 16],
    );
  });
}

it('a bundle with a source map records each of its marked sources', async () => {
  const p = projectWith('compilers-1', {
    'src/price.ts': PRICE,
    'src/main.ts': `import { total } from './price';
      /** @trace */ const gross: number = total(${LINES}, 10);`,
  });
  const options = { bundle: true, sourcemap: true, platform: 'node', outdir: 'dist' };
  buildSync({ absWorkingDir: p.dir, entryPoints: ['src/main.ts'], ...options });
  runBothWays(p, ['dist/main.js']);
  assert.equal(await p.tree(), `gross => 900\n${TOTAL_TREE.replace(/^/gm, '  ')}`);
});

it('a bundle with no source map is told to make one, though its markers have survived', () => {
  const p = projectWith('compilers-1', {
    'src/price.ts': PRICE,
    'dist/main.js': '/** @trace */ function total(percentOff) {} total(10);',
  });
  assert.match(
    stderrOfRun(p),
    /dist\/main\.js ran with no source map, .* of src\/price\.ts.* in the tool/,
  );
});

for (const removeComments of [false, true]) {
  it(`a build with no source maps and removeComments ${removeComments} is told to make them`, () => {
    const stderr = stderrOfRun(builtByTsc({ removeComments }));
    assert.match(stderr, /dist\/price\.js ran with no source map, .* of src\/price\.ts/);
    assert.match(stderr, /Set "sourceMap": true in tsconfig\.json/);
  });
}

for (const inlineSources of [false, true]) {
  it(`a source that was marked after its build, with inlineSources ${inlineSources}, is not misread`, () => {
    const unmarked = PRICE.replace(/\/\*\* @trace.*\n/g, '');
    const p = builtByTsc({ sourceMap: true, inlineSources }, { 'src/price.ts': unmarked });
    const later = new Date(Date.now() + 5000);
    utimesSync(p.write('src/price.ts', PRICE), later, later);
    assert.match(
      stderrOfRun(p),
      /src\/price\.ts was edited after dist\/price\.js was built.* Build again/,
    );
    assert.deepEqual(p.traces(), []);
  });
}

it("Nest's CLI builds and runs a service with its own decorator metadata", async () => {
  const decorators = { emitDecoratorMetadata: true, experimentalDecorators: true };
  const p = projectWith('nest-11', {
    'nest-cli.json': { sourceRoot: 'src', compilerOptions: { deleteOutDir: true } },
    'tsconfig.json': tsconfigWith({
      ...decorators,
      target: 'es2021',
      removeComments: true,
      sourceMap: true,
    }),
    'src/count.ts': 'export type Count = number;',
    'src/main.ts': `
      import { Controller, Get, Module, Query, ValidationPipe } from '@nestjs/common';
      import { NestFactory } from '@nestjs/core';
      import { Count } from './count';
      @Controller()
      class Counter {
        /** @trace */
        @Get()
        next(@Query('count') count: Count): number { return count + 1; }
      }
      @Module({ controllers: [Counter] })
      class App {}
      NestFactory.create(App, { logger: false }).then(async (app) => {
        await app.useGlobalPipes(new ValidationPipe({ transform: true })).listen(0, '127.0.0.1');
        console.log(await (await fetch((await app.getUrl()) + '?count=4')).text());
        await app.close();
      });`,
  });
  assert.equal(
    p.run(['--', 'node', 'node_modules/@nestjs/cli/bin/nest.js', 'start']).stdout,
    '5\n',
  );
  assert.equal(await p.tree(), 'Counter.next => 5\n  this = Counter {}\n  count = 4');
});
