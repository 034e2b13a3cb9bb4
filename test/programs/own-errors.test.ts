// A bug of ours is never reported as a damaged file, and a user's text is never taken for our own.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { Database } from 'node-sqlite3-wasm';
import { CLI, Project } from '../support/project';
import { HeadlessExplorer } from '../support/session';

const SOURCE = `import { log } from 'typetrace';
class Shape {
  /** @trace types */
  move(x: number, note: string): number {
    const p = { x: 5 };
    log.value(1000 + p.x);
    log.value(p.x);
    log.value(p ? x : 0);
    log('<damaged: x>');
    return x + 0.5;
  }
}
new Shape().move(1, ', => ');
`;
const project = new Project({
  'a.ts': SOURCE,
  // This plants a bug in the reader, which calls `readDoubleLE` for the result, 1.5.
  'fault.cjs': 'Buffer.prototype.readDoubleLE = function faulty() { return undefined.x; };',
});
project.run(['--out', 't.db', 'a.ts']);
project.typetrace(['export', 't.db', 'ppx_1.db']);
const FAULTY = { env: { NODE_OPTIONS: '--require ./fault.cjs' } };
const BUG = /Internal error: Cannot read properties of undefined.* a bug in Typetrace/;

describe('a bug of ours', () => {
  for (const args of [['show'], ['search', 'x'], ['history', 'x'], ['export', 'out.html']]) {
    it(`is reported as a bug by ${args[0]}, with its stack`, () => {
      const { status, stderr } = project.typetrace(['t.db', ...args], FAULTY);
      assert.match(stderr, BUG);
      assert.match(stderr, /^ +at .*faulty/m);
      assert.doesNotMatch(stderr, /damaged|Cannot write/);
      assert.equal(status, 2);
    });
  }

  it('is reported as a bug by the MCP server, whose log gets the stack', async () => {
    const options = { ...project.options(FAULTY), stderr: 'pipe' };
    const transport = new StdioClientTransport({
      command: process.execPath,
      args: [CLI, 'mcp'],
      ...options,
    });
    const client = new Client({ name: 'test', version: '1' });
    await client.connect(transport);
    const { content, isError } = await client.callTool({
      name: 'show',
      arguments: { trace: 't.db' },
    });
    await client.close();
    assert.match(content[0].text, BUG);
    assert.equal(isError, true);
    assert.match((await transport.stderr.toArray()).join(''), /^ +at .*faulty/m);
  });

  it("stops one of the explorer's searches, and is not noted as damage", async (t) => {
    const explorer = await HeadlessExplorer.open(project.path('t.db'));
    await explorer.settle();
    const fault = t.mock.method(Buffer.prototype, 'readDoubleLE', () => undefined.x);
    assert.match((await explorer.search({ text: 'note' })).error, BUG);
    const { bug, damage } = explorer.session.status();
    assert.match(bug.stack, /readPayload/);
    assert.equal(damage, undefined);
    fault.mock.restore();
    assert.equal((await explorer.search({ text: 'note' })).count, 1);
  });
});

it('a damaged file is reported as damaged, with no stack', () => {
  for (const [name, sql, reason] of [
    ['t.db', "UPDATE entry_blocks SET data = x'ff'", 'a block ends too soon'],
    ['t.db', 'DROP TABLE late_ends', 'no such table: late_ends'],
    ['ppx_1.db', "DELETE FROM value_atoms WHERE value_content = '1005'", 'value \\d+ is missing'],
  ]) {
    const db = new Database(project.write('bad.db', readFileSync(project.path(name))));
    db.exec(`PRAGMA foreign_keys = OFF; ${sql}`);
    db.close();
    const { status, stderr } = project.typetrace(['search', 'bad.db', 'x', '--ancestors']);
    assert.match(stderr, new RegExp(`is damaged: ${reason}\\.`));
    assert.doesNotMatch(stderr, /Internal error|^ +at /m);
    assert.equal(status, 2);
  }
});

describe("a user's text", () => {
  const history = (...args) =>
    JSON.parse(project.typetrace(['history', ...args, '--format=json']).stdout).map(
      ({ value }) => value,
    );

  for (const trace of ['t.db', 'ppx_1.db']) {
    it(`is not taken for damage in ${trace}`, () => {
      const { status, stdout, stderr } = project.typetrace(['search', trace, 'damaged']);
      assert.match(stdout, /<damaged: x>/);
      assert.deepEqual([status, stderr], [0, '']);
    });

    it(`is not taken for a name in ${trace}`, () => {
      assert.deepEqual(history(trace, 'x'), ['1']);
      assert.deepEqual(history(trace, 'p ? x'), []);
      assert.deepEqual(history(trace, '1000 + p.x'), ['1005']);
      assert.deepEqual(history(trace, 'p.x', '--in', 'move'), ['5']);
      assert.deepEqual(history(trace, 'move'), ['1.5']);
      assert.deepEqual(history(trace, 'Shape.move'), ['1.5']);
    });
  }

  it('stays as it is in hovers and beside the code', async () => {
    const explorer = await HeadlessExplorer.open(project.path('t.db'));
    const { sourceIndex } = explorer.session;
    sourceIndex.paths();
    await explorer.settle();
    const file = { path: 'a.ts', locate: (range) => ({ range }) };
    const { samples } = sourceIndex.values(file, 'x', { line: 10, column: 11 });
    assert.deepEqual(
      samples.map(({ text }) => text),
      ['1'],
    );
    const { values } = sourceIndex.call(file, { scope: 0, positions: [0] }, []);
    assert.equal(values[0].text, 'x: number = 1, note: string = ", => " => 1.5, this = Shape {}');
  });

  it("is compared in full, even where it looks like one of ppx_minidebug's names", () => {
    const runs = new Project({
      'b.ts': "import { log } from 'typetrace'; log.entry(process.argv[2], () => log(1));",
    });
    for (const user of [12, 13]) runs.run(['b.ts', `for:user:${user}`]);
    const { status, stdout } = runs.typetrace(['diff', '.typetrace/b_2.db']);
    assert.match(stdout, /for:user:13/);
    assert.equal(status, 1);
  });
});
