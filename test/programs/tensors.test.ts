import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { it } from 'node:test';
import { installTool } from '../../scripts/lib/tools.mjs';
import { Cases } from '../support/cases';
import { Project, ROOT } from '../support/project';
import { walk, withTrace } from '../support/tree';

const cases = new Cases();
const SEE = `/** @trace show */ function see(x: unknown) {}`;
/** The tree of one call of `see` for each text. */
const seen = (...texts) => texts.map((text) => `see\n  x = ${text}`).join('\n');

cases.traces(
  'typed arrays, rectangular nested arrays and objects with a shape read as tensors',
  `${SEE}
  [
    new Float32Array([0.1, NaN, -Infinity, 2]), new BigInt64Array([5n, -1n]), [[1, 2], [3, 4]],
    [new Int8Array([1]), new Int8Array([2])], { shape: [], data: [7] },
    { shape: [1, 2], data: new Uint8Array([1, 3]), name: 'w' },
    { shape: [2, 2], stride: [1, -2], offset: 2, data: [1, 2, 3, 4] }, [[1e308, 1e308]],
  ].forEach(see);`,
  seen(
    '(float32)[4] 1 NaN, 1 infinite, min 0.1, max 2, mean 1.05: [0.1, NaN, -Infinity, 2]',
    '(int64)[2] min -1, max 5, mean 2: [5, -1]',
    '(float64)[2 2] min 1, max 4, mean 2.5: [[1, 2], [3, 4]]',
    '(int8)[2 1] min 1, max 2, mean 1.5: [[1], [2]]',
    '(float64)[]: 7',
    '(uint8)[1 2] min 1, max 3, mean 2: [[1, 3]] { name: "w" }',
    '(float64)[2 2] min 1, max 4, mean 2.5: [[3, 1], [4, 2]]',
    '(float64)[1 2] min 1e+308, max 1e+308, mean 1e+308: [[1e+308, 1e+308]]',
  ),
);

cases.traces(
  "near misses do not read as tensors, and none of the program's code runs",
  `${SEE}
  const loud = () => console.log('ran');
  [
    [1, 2], [[1, 2], [3]], [[1], ['a']], [[1], new Proxy([1], { get: loud })],
    [[1], Object.defineProperty([], 0, { get: loud })], { shape: [3], data: [1] },
    { shape: [2], stride: [5], data: [1, 2] }, { get shape() { loud(); }, data: [1] },
    { shape: [1e9, 1e9], stride: [0, 0], data: [1] }, { shape: [1e9, 1e9, 0], data: [] },
  ].forEach(see);`,
  seen(
    '[1, 2]',
    '[[1, 2], [3]]',
    '[[1], ["a"]]',
    '[[1], Proxy Array(1) [1]]',
    '[[1], [<getter>]]',
    '{ shape: [3], data: [1] }',
    '{ shape: [2], stride: [5], data: [1, 2] }',
    '{ shape: <getter>, data: [1] }',
    '{ shape: [1000000000, 1000000000], stride: [0, 0], data: [1] }',
    '{ shape: [1000000000, 1000000000, 0], data: [] }',
  ),
  { prints: '' },
);

cases.traces(
  'the statistics cover all elements, even those that are cut',
  `${SEE}
  const data = Float64Array.from({ length: 1e6 }, (_, i) => i);
  data[999_999] = NaN;
  see({ shape: [1000, 1000], data });`,
  seen(
    '(float64)[1000 1000] 1 NaN, min 0, max 999998, mean 499999: [[0, 1, … 998 more], [1000, 1001, … 998 more], … 998 more]',
  ),
  { maxValueWidth: 2 },
);

cases.traces(
  'a tensor under a secret name is redacted',
  `${SEE} see({ secret: new Uint8Array([1, 2]) }); see({ shape: [1], data: [1] });`,
  seen('{ secret: <redacted> }', '{ shape: [1], data: <redacted> }'),
  { redact: ['data'] },
);

cases.traces(
  'the marker option nan looks inside values',
  `/** @trace nan diagn */ function f(x) { log(x); }
  import { log } from 'typetrace';
  for (const x of ['NaN', { a: 500 }, new Map([[1, { a: NaN }]])]) {
    try { f(x); } catch (error) { console.log(error.message.replace(/\\(.*\\) /, '')); }
  }`,
  `f\n  NaN\nf\n  { a: 500 }\nf !\n  Map(1) { 1 => { a: NaN } }`,
  { prints: 'A log holds NaN, and its marker says nan.' },
);

it('ndarray and TensorFlow.js read as tensors', async () => {
  const specs = [
    'ndarray@1.1.1',
    '@tensorflow/tfjs-core@4.22.0',
    '@tensorflow/tfjs-backend-cpu@4.22.0',
  ];
  const project = new Project({
    'a.cts': `${SEE}
      const { formatWith, printers } = require('typetrace');
      const ndarray = require('ndarray');
      const tf = require('@tensorflow/tfjs-core');
      require('@tensorflow/tfjs-backend-cpu');
      const matrix = ndarray(new Float32Array([1, 2, 3, 4, 5, 6]), [2, 3]);
      see(matrix.transpose(1, 0).step(-1, 1).lo(1, 0));
      const computed = ndarray({ length: 4, get: (i) => i * i, set() {} }, [2, 2]);
      formatWith(computed.constructor, printers.indexed);
      see(computed);
      formatWith(tf.Tensor, printers.tfjs);
      const logs = tf.log(tf.tensor2d([[1, 0], [-1, 1]]));
      see(logs);
      see(tf.variable(tf.tensor1d([1, 2], 'int32')));
      logs.dispose();
      see(logs);`,
  });
  symlinkSync(
    path.join(installTool('tensors-1', specs), 'node_modules'),
    project.path('node_modules'),
    'junction',
  );
  project.run(['a.cts']);
  assert.equal(
    await project.tree(),
    seen(
      '(float32)[2 2] min 1, max 5, mean 3: [[2, 5], [1, 4]]',
      '(float64)[2 2] min 0, max 9, mean 3.5: [[0, 1], [4, 9]]',
      '(float32)[2 2] 1 NaN, 1 infinite, min 0, max 0, mean 0: [[0, -Infinity], [NaN, 0]]',
      '(int32)[2] min 1, max 2, mean 1.5: [1, 2]',
      '<disposed tensor>',
    ),
  );
});

it("typetrace nan finds tiny-net's bug, and the marker option stops at the same step", async () => {
  const project = new Project();
  const train = path.join(ROOT, 'examples/tiny-net/train.ts');
  const run = (words) =>
    project.typetrace([
      'run',
      '--out',
      't.db',
      '--auto',
      train,
      '--auto-words',
      words,
      train,
      '--nan-bug',
    ]);
  const nan = (...flags) =>
    JSON.parse(project.typetrace(['nan', 't.db', '--format=json', ...flags]).stdout)[0];
  assert.match(run('debug').stdout, /step 300: loss 0\.\d+\nstep 400: loss NaN/);
  const first = nan();
  assert.deepEqual(
    first.path.map(({ name }) => name),
    ['trainStep', 'losses', 'crossEntropy', 'lnNo'],
  );
  assert.deepEqual(
    [first.number, ...first.call.inputs.map(({ name }) => name)],
    ['-Infinity', 'logits', 'labels'],
  );
  assert.match(nan('--skip-infinities').name, /^crossEntropy\[\d+\]\[0\]$/);

  assert.match(run('nan').stderr, /TraceLimitError: lnNo \(train.ts:\d+\) holds -Infinity/);
  const thrown = await withTrace(project.path('t.db'), (trace) =>
    [...walk(trace)].find(({ entry }) => entry.outcome === 'threw'),
  );
  assert.equal(String(thrown.entry.children), first.path[0].id);
});
