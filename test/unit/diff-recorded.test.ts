// Two runs may have recorded more or less of the same thing. That is no difference between them.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { fixture, Project } from '../support/project';
import { withTrace } from '../support/tree';

/** The lines of `diff` that have a sign. */
function differences(project, ...traces) {
  const { stdout, stderr, status } = project.typetrace(['diff', ...traces]);
  const lines = stdout.match(/^[~+-].*/gm)?.map((line) => line.replace(/ +/, ' ')) ?? [];
  assert.equal(status, lines.length > 0 ? 1 : 0, stderr);
  return { lines, stderr };
}

it('a trace of format 2 differs from a new one only where the program did', async () => {
  // It was recorded as `typetrace run bank.ts 3 tea`.
  const old = fixture('compare/bank-format-2.db');
  const source = await withTrace(old, (trace) => trace.source('bank.ts').text);
  const project = new Project({ 'bank.ts': source });
  project.run(['--out', 'same.db', 'bank.ts', '3', 'tea']);
  project.run(['--out', 'other.db', 'bank.ts', '4', 'pot']);

  const same = differences(project, old, 'same.db');
  assert.deepEqual(same.lines, []);
  assert.match(same.stderr, /older format, so writes.* were not compared/);
  assert.deepEqual(differences(project, 'same.db', old).lines, []);
  assert.deepEqual(differences(project, old, 'other.db').lines, [
    '~ xs = [1, 2, 3] → [1, 2, 4]',
    '~ x = 3 → 4',
    '~ total = 5 → 6',
    '~ text = Buffer(3) [116, 101, 97] → Buffer(3) "pot"',
  ]);
});

describe('two runs of the present format', () => {
  const project = new Project({
    'a.ts': `// @trace-file
      const n = Number(process.argv[2]);
      const graph = { rows: Array.from({ length: 60 }, (_, id) => ({ id, tags: [{ id }] })) };
      function visit(context: typeof graph, i: number): void { context.rows[5].id++; }
      function keep(value: unknown): void {}
      function count(seen: number[]): void {
        let last: number = 0;
        for (let i = 0; i < 100 * n; i++) last = 1;
        seen.push(n);
        console.log('counted', n, 'hundred times, in a line too long to show whole');
      }
      // These give other identities, and another stack.
      if (n === 3) keep({});
      const make = () => new Error('no');
      keep(n === 3 ? make() : new Error('no'));
      for (let i = 0; i < 150; i++) visit(graph, i === 140 ? n : i);
      count([]);`,
  });
  project.run(['--out', 'cut.db', 'a.ts', '2']);
  project.run(['--out', 'whole.db', '--value-budget', '0', 'a.ts', '2']);
  project.run(['--out', 'other.db', '--value-budget', '0', 'a.ts', '3']);

  it('do not differ in what a budget has cut, and say so', () => {
    const { lines, stderr } = differences(project, 'cut.db', 'whole.db');
    assert.deepEqual(lines, []);
    assert.match(stderr, /\d+ values are alike as far as both runs recorded/);
    assert.match(project.typetrace(['stats', 'cut.db']).stdout, /^context +\d+ {2}a\.ts:4$/m);
  });

  it('do not differ in output that only one has recorded, and say so', () => {
    project.run(['--out', 'quiet.db', '--no-console', '--value-budget', '0', 'a.ts', '2']);
    const { lines, stderr } = differences(project, 'whole.db', 'quiet.db');
    assert.deepEqual(lines, []);
    assert.match(stderr, /One run did not record its console/);
  });

  it('differ in writes, mutations and output, but not in identities or stacks', () => {
    const { lines } = differences(project, 'cut.db', 'other.db');
    const rest = 'hundred times, in a line too long to show whole';
    assert.deepEqual(lines.map((line) => line.replace(/ @.*/, '')).sort(), [
      '+ [debug] keep',
      '+ [debug] make',
      `~ console.log: counted 2 ${rest} → counted 3 ${rest}`,
      '~ i = 2 → 3',
      '~ last (writes not kept) = 99 → 199',
      "~ seen = [2] → [3]  (at the call's end)",
    ]);
  });
});
