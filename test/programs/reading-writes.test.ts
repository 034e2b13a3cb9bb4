// The commands, the exports and the live printer show writes, mutations, output and stacks.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { CLI, Project } from '../support/project';
import { dedent } from '../support/tree';

const project = new Project({
  'a.ts': dedent(`
    // @trace-file
    class Account {
      #balance = 0;
      deposit(amounts: number[]): void {
        this.#balance = amounts.pop();
        console.log('<b>paid</b>');
      }
    }
    function decayTheLearningRateUntilItIsNoLongerANumber(): void {
      let rate: number = 1;
      for (let i = 0; i < 300; i++) rate = i === 200 ? rate * NaN : rate;
      const doubled: number = rate * 2;
      console.info('two\\nlines');
    }
    new Account().deposit([4, 5]);
    decayTheLearningRateUntilItIsNoLongerANumber();
    throw new RangeError('late');
  `),
});
const run = project.typetrace(['run', '--print', '--out', 't.db', 'a.ts']);

function output(command, ...args) {
  const { status, stdout, stderr } = project.typetrace([command, 't.db', ...args]);
  assert.equal(status, 0, stderr);
  return stdout.trimEnd();
}

const DEPOSIT = [
  'this = Account { #balance: 0 }',
  'amounts = [4, 5]',
  'this.#balance = 5',
  'console.log: <b>paid</b>',
  'this changed: .#balance 0 → 5',
  'amounts changed: [1] removed 5',
];
const DEPOSIT_TEXT = DEPOSIT.map((line) => `  ${line}\n`).join('');
const UNCAUGHT = /^uncaught exception: RangeError: late\n {4}at .*a\.ts:17:7/im;

it('show and the live printer have a line for each new kind of entry', () => {
  for (const text of [output('show'), run.stderr]) {
    assert.ok(text.includes(DEPOSIT_TEXT), text);
    assert.match(text, /^ {2}rate = NaN {2}\(\d+ earlier writes not kept\)$/m);
    assert.ok(text.includes('  console.info:\n      two\n      lines\n'), text);
    assert.match(text, UNCAUGHT);
  }
});

it('an assistant gets those lines too', async (t) => {
  const client = new Client({ name: 'test', version: '1' });
  const server = { command: process.execPath, args: [CLI, 'mcp'], ...project.options() };
  await client.connect(new StdioClientTransport(server));
  t.after(() => client.close());
  const { content } = await client.callTool({ name: 'show', arguments: { trace: 't.db' } });
  const withoutIds = content[0].text.replace(/ #[\d.]+$/gm, '');
  assert.ok(withoutIds.includes(DEPOSIT_TEXT), withoutIds);
  assert.match(content[0].text, UNCAUGHT);
});

it('the exports have them too, as text', () => {
  const exported = (name) => {
    output('export', name);
    return readFileSync(project.path(name), 'utf8');
  };
  for (const name of ['a.html', 'a.md', 'a.chrome.json', 'a.otlp.json']) {
    const text = exported(name);
    for (const piece of ['this.#balance', '[1] removed 5', 'paid']) {
      assert.ok(text.includes(piece), `${name} lacks ${piece}`);
    }
  }
  assert.doesNotMatch(readFileSync(project.path('a.html'), 'utf8'), /<b>paid/);
  assert.match(readFileSync(project.path('a.md'), 'utf8'), /console.info:\n {4}two\n {4}lines/);

  const { entries } = JSON.parse(exported('a.json'));
  const [receiver, , write, printed, mutation] = entries[0].children;
  assert.deepEqual([write.role, write.owner], ['write', receiver.identity]);
  assert.deepEqual([printed.role, printed.value], ['output', '<b>paid</b>']);
  assert.deepEqual(mutation.changes, [{ path: '.#balance', old: '0', new: '5' }]);
  assert.deepEqual([entries.at(-1).isUncaught, entries.at(-1).stack[0].line], [true, 17]);

  const query = "SELECT count(*) FROM value_atoms WHERE value_content = 'amounts changed'";
  assert.match(output('sql', query), /\n1$/);
});

it('search finds a target, a change, and the appearances of an object', () => {
  const found = (...args) => output('search', ...args).replace(/^#\S+ | {2}\(.*/gm, '');
  assert.equal(found('this.#balance = 5'), DEPOSIT[2]);
  assert.equal(found('removed 5'), DEPOSIT[5]);
  const [{ identity }] = JSON.parse(output('show', '1.0', '--format=json'));
  assert.equal(found('--object', String(identity)), [0, 2, 4].map((n) => DEPOSIT[n]).join('\n'));
});

it('a NaN that a write made is found there', () => {
  assert.match(output('nan'), /^NaN in rate #\S+ @ a\.ts:11\n/);
});

it('history and stats count the writes that were not kept', () => {
  assert.match(output('history', 'rate'), /^#\S+ 1 {2}\(101 times\)\n#\S+ NaN {2}\(\d+ earlier/);
  const { writes, skippedWrites, mutations, outputs } = JSON.parse(
    output('stats', '--format=json'),
  );
  assert.deepEqual([writes + skippedWrites, mutations, outputs], [301, 2, 2]);
});

it('stats cuts a long name, except in JSON', () => {
  assert.match(output('stats'), /^decayTheLearningRateUntilItIsNoLongerAN… {6}1 /m);
  assert.match(output('stats', '--format=json'), /NoLongerANumber/);
});
