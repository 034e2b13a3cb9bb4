// Declares tests that are small programs. For speed, all the programs of a test file run in one
// process for each version of Node, and each program gets a tracer of its own.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { it } from 'node:test';
import ts from 'typescript';
import { NODES } from './nodes';
import { Project } from './project';
import { dedent, treeOf } from './tree';

const SEPARATOR = '<<next case>>';

const driver = (isTraced) => `
  import { readFileSync } from 'node:fs';
  ${isTraced ? "import { createTracer } from 'typetrace';" : ''}
  for (const { file, plain, out, options } of JSON.parse(readFileSync('cases.json', 'utf8'))) {
    console.log('${SEPARATOR}');
    ${isTraced ? 'const tracer = createTracer({ ...options, out });' : 'if (!plain) continue;'}
    try {
      await ${isTraced ? "tracer.run(() => import('./' + file))" : "import('./' + plain)"};
    } catch (error) {
      console.log('uncaught', String(error));
    }
    await new Promise(setImmediate);
    ${isTraced ? 'tracer.close();' : ''}
  }`;

export class Cases {
  project = new Project({ 'traced.mjs': driver(true), 'plain.mjs': driver(false) });
  cases = [];
  outputs = new Map();

  constructor(
    files = {},
    private nodes = NODES,
  ) {
    for (const [name, content] of Object.entries(files)) this.project.write(name, content);
  }

  /** Tests that `source` records `tree`, and prints `prints` if that is given. */
  traces(name, source, tree, { ending = 'mts', prints, ...options } = {}) {
    const index = this.add(dedent(source), ending, options);
    this.testOnEachNode(name, index, async ({ traced, trace }) => {
      assert.doesNotMatch(traced, /^uncaught/m);
      assert.equal(existsSync(trace) ? await treeOf(trace) : '', dedent(tree));
      if (prints !== undefined) assert.equal(traced.trim(), prints);
    });
  }

  /** Tests that `source` prints the same under the marker `words` as it does without Typetrace. */
  behavesAlike(name, source, { ending = 'mjs', words = 'track all', checkTrace } = {}) {
    const text = dedent(source).replace(/^(#!.*\n)?/, `$1// @trace-file ${words}\n`);
    const index = this.add(text, ending, {});
    const plain = `plain-${index}.${ending.replace('ts', 'js')}`;
    const compilerOptions = { target: 'ES2022', module: 'ESNext' };
    const isTs = ending.endsWith('ts');
    this.project.write(
      plain,
      isTs ? ts.transpileModule(text, { compilerOptions }).outputText : text,
    );
    this.cases[index].plain = plain;
    this.testOnEachNode(name, index, async ({ traced, untraced, trace }) => {
      assert.match(untraced, /\S/);
      assert.doesNotMatch(untraced, /^uncaught/m);
      assert.equal(traced, untraced);
      assert.ok(existsSync(trace), 'nothing was traced');
      await checkTrace?.(trace);
    });
  }

  /** Returns the index of the new case. */
  add(source, ending, options) {
    const file = `case-${this.cases.length}.${ending}`;
    this.project.write(file, source);
    return this.cases.push({ file, options }) - 1;
  }

  testOnEachNode(name, index, check) {
    it(name, async () => {
      for (const { version, executable } of this.nodes) {
        const { project, traced, untraced } = this.runOn(executable);
        const trace = project.path(`${this.cases[index].file}.db`);
        await check({ traced: traced[index], untraced: untraced[index], trace }).catch((error) => {
          error.message = `On Node ${version}: ${error.message}`;
          throw error;
        });
      }
    });
  }

  /** Runs all the cases, traced and untraced, when the first test needs this Node. */
  runOn(executable) {
    if (this.outputs.has(executable)) return this.outputs.get(executable);
    const project = new Project({}, executable);
    const withOut = this.cases.map((testCase) => ({
      ...testCase,
      out: project.path(`${testCase.file}.db`),
    }));
    this.project.write('cases.json', withOut);
    this.project.executable = executable;
    const outputsByCase = ({ stdout, stderr, status }) => {
      assert.equal(status, 0, stderr);
      return stdout.split(`${SEPARATOR}\n`).slice(1);
    };
    const traced = outputsByCase(this.project.typetrace(['run', 'traced.mjs']));
    const untraced = outputsByCase(this.project.node(['plain.mjs']));
    this.outputs.set(executable, { project, traced, untraced });
    return this.outputs.get(executable);
  }
}
