// What a compiler has built must record what the same source records when we compile it ourselves,
// and must do what it does untraced.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { before, describe, it } from 'node:test';
import { transformSync } from 'esbuild';
import { packagesOf } from '../../scripts/lib/package-sets.mjs';
import { GENERATOR_SAMPLES, SAMPLES } from '../support/compiled-samples';
import { generatePrograms } from '../support/generated-programs';
import { Project } from '../support/project';
import { dedent, treeOf } from '../support/tree';

const tool = createRequire(`${packagesOf('compilers-1')}/`);

const tsc = (target) => (source, fileName) => {
  const compilerOptions = { target, module: 'commonjs', downlevelIteration: true };
  const maps = { inlineSourceMap: true, removeComments: true };
  const options = { fileName, compilerOptions: { ...compilerOptions, ...maps } };
  return tool('typescript').transpileModule(source, options).outputText;
};
const babel = (targets) => (source, filename) => {
  const presets = [[tool('@babel/preset-env'), { targets }], tool('@babel/preset-typescript')];
  const options = { filename, presets, sourceMaps: 'inline', configFile: false };
  return tool('@babel/core').transformSync(source, options).code;
};
const swc = (target) => (source, filename) => {
  const jsc = { target, parser: { syntax: 'typescript' } };
  const options = { filename, jsc, module: { type: 'commonjs' }, sourceMaps: 'inline' };
  return tool('@swc/core').transformSync(source, options).code;
};
const esbuild = (options) => (source, sourcefile) =>
  transformSync(source, {
    sourcefile,
    loader: 'ts',
    format: 'cjs',
    sourcemap: 'inline',
    ...options,
  }).code;

const COMPILERS = {
  'tsc for ES2022': tsc('es2022'),
  'tsc for ES2015': tsc('es2015'),
  'tsc for ES5': tsc('es5'),
  'Babel for Node 20': babel({ node: '20' }),
  'Babel for Node 6': babel({ node: '6' }),
  'Babel for ES5': babel({ ie: '11' }),
  'SWC for ES2022': swc('es2022'),
  'SWC for ES2016': swc('es2016'),
  'SWC for ES5': swc('es5'),
  'esbuild on one line, as tsx has it': esbuild({ minifyWhitespace: true, keepNames: true }),
  'esbuild for ES2015 with short names': esbuild({ target: 'es2015', minifyIdentifiers: true }),
};

const SEED = Number(process.env.SEED ?? 20261221);
const COUNT = Number(process.env.PROGRAMS ?? 6);
const generated = generatePrograms(SEED, COUNT, { isForCompilers: true }).map((source, i) => [
  `generated-${i}`,
  `// @trace-file track all\n${source.replace(/\nfor \(let i = 0; i < 3[^]*/, 'export async function main() {$&\n}')}`,
]);
const ALL = { ...SAMPLES, ...GENERATOR_SAMPLES, ...Object.fromEntries(generated) };

const driver = (ending) => `
  const tracing = process.env.TYPETRACE_RUN && require('typetrace');
  (async () => {
    for (const name of ${JSON.stringify(Object.keys(ALL))}) {
      if (!tracing && name === 'logs') continue;
      const tracer = tracing ? tracing.createTracer({ out: name + '.db' }) : { run: (f) => f() };
      await tracer.run(() => require('./' + name + '${ending}').main());
      await new Promise(setImmediate);
      tracer.close?.();
    }
  })();`;

/** Builds every sample with `compile`, or leaves it as TypeScript for us, and runs them all traced. */
function build(compile) {
  const project = new Project({ 'main.js': driver(compile ? '.js' : '.cts') });
  for (const [name, text] of Object.entries(ALL)) {
    const source = dedent(text);
    project.write(`${name}.${compile ? 'ts' : 'cts'}`, source);
    if (compile) project.write(`${name}.js`, compile(source, `${name}.ts`));
  }
  return { project, traced: project.run(['--', 'node', 'main.js']) };
}

let reference;
const treeIn = async ({ project }, name) => maskNames(await treeOf(project.path(`${name}.db`)));

/** A value has the names that the running program has, and a compiler may change those. */
function maskNames(tree) {
  return tree
    .replace(/\[Function [^\]]+\]/g, '[Function]')
    .replace(/\b(this =|constructor =>) (class )?[\w$]+(?= \{|$)/gm, '$1 $2Name');
}

/** What the sample records when we compile it ourselves. */
function expected(name) {
  reference ??= build();
  return treeIn(reference, name);
}

for (const [title, compile] of Object.entries(COMPILERS)) {
  describe(title, () => {
    let built;
    before(() => (built = build(compile)));
    const isEs5 = title.endsWith('ES5');

    it('runs as it does untraced', () => {
      const { project, traced } = built;
      const plain = project.node(['main.js']);
      assert.equal(plain.status, 0, plain.stderr);
      assert.equal(traced.stdout, plain.stdout);
    });

    it(isEs5 ? 'says what it could not record' : 'records all that the markers ask', () => {
      const { stderr } = built.traced;
      if (isEs5) assert.match(stderr, /The compiler rewrote .* too much to be recorded/);
      else assert.doesNotMatch(stderr, /rewrote|bug/);
    });

    for (const name of Object.keys(isEs5 ? SAMPLES : ALL)) {
      it(`records ${name}`, async () =>
        assert.equal(await treeIn(built, name), await expected(name)));
    }
  });
}
