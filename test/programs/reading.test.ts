// The commands that read traces.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { CLI, fixture, Project } from '../support/project';
import { onLinux } from '../support/systems';
import { shop } from '../support/shop';
import { dedent } from '../support/tree';

const project = shop();
const jsonOutput = (...args) => JSON.parse(project.typetrace([...args, '--format=json']).stdout);
/** A command's output without the modes, locations and ids. */
const bareOutput = ({ stdout }) =>
  stdout.replace(/\[debug\] | @ \S+| #[\d.]+|^#[\d.]+ /gm, '').trimEnd();

for (const [args, expected] of [
  [['roots', 'shop_1.db'], 'main …'],
  [['compact', 'shop_1.db', '1.1'], 'ship\n  price\n    base'],
  [['show', 'shop_1.db', '1.1.0', '--ancestors'], 'main\n  ship\n    who = "bob"'],
  [
    ['search', 'shop_1.db', 'kg: 2'],
    'item = { name: "alice", kg: 2 }  (in price)\nitem = { name: "alice", kg: 2 }  (in price)',
  ],
  [['search', 'shop_1.db', '--threw', '--limit', '1'], 'price (threw)'],
  [['search', 'shop_1.db', 'who = "bob"', '--ancestors'], '  main\n    ship\n*     who = "bob"'],
  [['search', 'shop_1.db', 'who = "bob"', '--quiet-path', '^main$'], '  ship\n*   who = "bob"'],
  [['search', 'shop_1.db', 'alice', '--depth', '1'], '  main\n    ship … 4 matches'],
  [['search', 'shop_1.db', 'alice', 'base = 25', '--values-first'], 'price => 25'],
  [['history', 'shop_1.db', 'item.kg'], '2  (2 times)\n40\n3\n-1'],
  [['history', 'shop_1.db', 'base', '--offset=1', '--limit=1'], '25'],
  [['shop_1.db', 'show', '--max-depth=0'], 'main'],
  [['shop_1.db', '--max-depth', '0', 'show'], 'main'],
  [['shop_1.db', '--max-depth', '0'], 'main'],
  [['shop_1.db', '--in', 'price', '--limit', '1', 'history', 'base'], '4  (2 times)'],
  [
    ['shop_1.db', 'search-tree', 'b?b"'],
    '  main\n    ship\n*     who = "bob"\n      price\n*       item = { name: "bob", kg: 3 }',
  ],
  [
    ['shop_1.db', 'search-subtree', 'base', '--limit=5'],
    '  main\n    ship\n      price\n*       base\n*         base => 4',
  ],
  [['shop_1.db', 'search-at-depth', 'bob', '0'], '  main … 2 matches'],
  [['shop_1.db', 'search-intersection', 'alice', 'bob'], 'main'],
  [['shop_1.db', 'search-extract', 'ship,price', 'ship,who'], 'who = "alice"\nwho = "bob"'],
  [['shop_1.db', 'show-scope', '1.1'], 'ship\n  who = "bob"\n  kgs = [3]\n  price …\n  ship => 4'],
  [['shop_1.db', 'show-subtree', '1.1', '--max-depth=0'], 'main\n  ship …'],
  [['shop_1.db', 'get-ancestors', '1.1.2'], 'main\n  ship'],
  [['shop_1.db', 'get-children', '1.1', '--limit=2'], 'who = "bob"\nkgs = [3]'],
]) {
  it(args.join(' '), () => assert.equal(bareOutput(project.typetrace(args)), expected));
}

it('stats, runs and sql work on every format', () => {
  const sql = 'SELECT count(*) AS n FROM entries WHERE child_scope_id > 0';
  const traces = [
    'shop_1.db',
    fixture('logs/recursion.flushing.log'),
    fixture('ppx/3.1.0/recursion/recursion_1.db'),
  ];
  const counts = traces.map((trace) => [
    jsonOutput('stats', trace).scopes,
    jsonOutput('sql', trace, sql)[0].n,
  ]);
  assert.deepEqual(counts, [
    [13, 13],
    [43, 43],
    [43, 43],
  ]);
  assert.deepEqual(
    jsonOutput('runs').map(({ file, ending }) => [file, ending]),
    [['shop_1.db', 'finished']],
  );
});

it('sql refuses to write, and leaves the file as it was', () => {
  const before = readFileSync(fixture('ppx/3.1.0/recursion/recursion_1.db'));
  const { status, stderr } = project.typetrace([
    'sql',
    project.write('ppx/copy_1.db', before),
    'DELETE FROM entries',
  ]);
  assert.match(stderr, /readonly/);
  assert.equal(status, 2);
  assert.deepEqual(readFileSync(project.path('ppx/copy_1.db')), before);
});

it('the exit code is 1 for no match, and 2 for bad input', () => {
  assert.equal(project.typetrace(['search', 'shop_1.db', 'carol']).status, 1);
  assert.equal(project.typetrace(['search', 'shop_1.db', '(', '--regex']).status, 2);
  assert.match(project.typetrace(['show', 'shop.ts']).stderr, /Nor is it a text log/);
});

onLinux(() => {
  it('no control character reaches a terminal', () => {
    const commands = [
      'show shop_1.db',
      'search shop_1.db img',
      'export shop_1.db',
      "sql shop_1.db 'SELECT * FROM value_atoms'",
      'show shop_1.db | cat',
    ];
    const line = commands.map((command) => `node "$CLI" ${command}`).join('; echo NEXT; ');
    // `script` gives the commands a terminal.
    const { stdout } = project.exec('script', ['-qec', line, '/dev/null'], { env: { CLI } });
    assert.equal(
      stdout.split('NEXT').filter((output) => output.includes('␛[31m␇')).length,
      commands.length,
    );
    assert.ok(!stdout.includes('\x1b[31m') && !stdout.includes('\x07'));
  });
});

it('run --print shows entries while the program runs', async () => {
  const live = new Project({
    'a.ts': '/** @trace */ function f(n: number) { process.stdin.resume(); } f(7);',
  });
  const child = live.start(['--print', 'a.ts']);
  let text = '';
  for await (const chunk of child.stderr) {
    text += chunk;
    // The program cannot end before its input does, so the entry must have come while it ran.
    if (text.includes('n = 7')) child.stdin.end();
  }
  assert.match(text, /^f #1 @ a\.ts:1\n {2}n = 7\ntypetrace: wrote/);
});

describe('on runs of many blocks', () => {
  // The call for `odd` returns another result, and the call for `odd + 9000` is left out.
  const source = (odd) => `// @trace-file
    function leaf(n: number, at: object): number { return n === ${odd} ? -1 : n % 3; }
    function main(): void {
      for (let n = 0; n < 20000; n++) if (n !== ${odd} + 9000) leaf(n, { stamp: Math.random() });
    }
    main();`;
  const big = new Project();
  // Run 2 differs from run 1 in two calls, and run 3 from run 2 only in its line numbers.
  for (const text of [source(-1e5), `\n\n${source(5000)}`, `\n${source(5000)}`]) {
    big.write('a.ts', text);
    big.run(['a.ts']);
  }
  const diff = (n, ...flags) => big.typetrace(['diff', `.typetrace/a_${n}.db`, ...flags]);
  const IGNORE = ['--ignore', 'stamp: [\\d.e-]+'];

  it('diff finds the edits, and skips moved lines and what is ignored', () => {
    const found = diff(2, ...IGNORE);
    assert.equal(
      bareOutput(found),
      dedent(`
        main
          leaf
      ~     leaf = 2 → -1
      -   leaf => 2`),
    );
    assert.deepEqual([found.status, diff(3, ...IGNORE).status], [1, 0]);
    assert.match(diff(3, '--first').stdout, /~ +at = \{ stamp: .* → \{ stamp: /);
  });

  it('long output ends quietly when its reader stops, as with | head', async () => {
    for (const command of ['show', 'export']) {
      const { line, status, stderr } = await big.firstLineOf([command, '.typetrace/a_1.db']);
      assert.match(line, /^\[debug\] main /);
      assert.deepEqual([status, stderr], [0, '']);
    }
  });
});

it('the help ends quietly when nothing reads it', async () => {
  const child = spawn(process.execPath, [CLI, 'sql', '--help'], project.options());
  // The help would fit into the pipe, so the pipe must be closed before it is written.
  child.stdout.destroy();
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const [status] = await once(child, 'close');
  assert.deepEqual([status, stderr], [0, '']);
});
