import assert from 'node:assert/strict';
import { after, before, it } from 'node:test';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { countTokens } from 'gpt-tokenizer/encoding/o200k_base';
import { CLI, fixture } from '../support/project';
import { shop } from '../support/shop';

const project = shop();
const client = new Client({ name: 'test', version: '1' });
before(() =>
  client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [CLI, 'mcp'],
      ...project.options(),
    }),
  ),
);
after(() => client.close());

async function ask(name, args) {
  const { content, isError } = await client.callTool({ name, arguments: args });
  return (isError ? 'Error: ' : '') + content[0].text;
}

it('offers the reading commands, all read-only', async () => {
  const { tools } = await client.listTools();
  assert.equal(
    tools.map(({ name }) => name).join(),
    'runs,stats,show,compact,roots,search,history,diff,nan,sql',
  );
  assert.ok(tools.every(({ annotations }) => annotations.readOnlyHint));
});

it('describes the arguments of a tool as JSON Schema', async () => {
  const { tools } = await client.listTools();
  const { properties, required } = tools.find(({ name }) => name === 'search').inputSchema;
  assert.deepEqual(required, ['trace']);
  assert.deepEqual([properties.patterns.type, properties.patterns.items.type], ['array', 'string']);
  assert.deepEqual([properties.maxTokens.type, properties.maxTokens.default], ['integer', 4000]);
  assert.match(properties.trace.description, /^A trace/);
});

it('names an unknown tool, and each bad argument', async () => {
  assert.match(await ask('dance', {}), /^Error: .*Tool dance not found$/);
  assert.match(await ask('show', {}), /^Error: .*Missing required argument at trace$/);
  assert.match(
    await ask('show', { trace: 1, limit: -1 }),
    /^Error: .*Expected string .* at trace\n.*Expected >=0 .* at limit$/,
  );
});

it('answers about every format', async () => {
  assert.match(await ask('runs', {}), /^shop_1\.db .* finished/);
  assert.match(
    await ask('search', {
      trace: fixture('logs/recursion.printbox.log'),
      patterns: ['stairs = 3'],
    }),
    /stairs = 3/,
  );
  assert.match(
    await ask('diff', { old: fixture('ppx/3.1.0/sort_diff/sort_diff_2.db'), first: true }),
    /\(5 2 8 1 9 4\) → \(5 2 8 7 9 4\)/,
  );
  assert.match(
    await ask('nan', { trace: fixture('ppx/3.1.0/gradient/gradient_1.db') }),
    /^Infinity in loss/,
  );
  assert.equal(
    await ask('stats', { trace: 'none.db' }),
    'Error: Cannot read none.db: no such file.',
  );
});

it('a reply fits its budget, and following its advice gets all the rest', async () => {
  const args = { trace: 'shop_1.db', maxDepth: 9 };
  const lines = [];
  for (let offset = '0'; offset;) {
    const reply = await ask('show', { ...args, maxTokens: 220, offset: Number(offset) });
    assert.ok(countTokens(reply) <= 220);
    offset = /ask again with offset=(\d+)/.exec(reply)?.[1];
    lines.push(...reply.split('\n').slice(0, offset ? -1 : undefined));
  }
  const whole = await ask('show', args);
  assert.ok(countTokens(whole) > 440);
  assert.equal(lines.join('\n'), whole);
});

it('show --max-tokens gives an overview, and says how to go deeper', () => {
  const { stdout } = project.typetrace(['show', 'shop_1.db', '--max-tokens', '250']);
  assert.ok(countTokens(stdout) <= 250);
  assert.match(stdout, /price .*\(threw\) #\d+ …\n\[Left out: .* ask show for their ids\.\]\n$/);
});
