// Each export is read back by a real consumer of its format.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { installTool } from '../../scripts/lib/tools.mjs';
import { fixture, Project } from '../support/project';
import { HOSTILE, shop } from '../support/shop';
import { treeOf } from '../support/tree';

const CONSUMERS = installTool('consumers-1', [
  'speedscope@1.25.0',
  'ajv@8.17.1',
  '@paulirish/trace_engine@0.0.71',
  '@opentelemetry/otlp-proto-exporter-base@0.51.1',
  'markdown-it@14.1.0',
  'parse5@7.3.0',
]);
const requireConsumer = createRequire(path.join(CONSUMERS, 'index.js'));
const project = shop();
const SCOPE_COUNT = 13;
const HOSTILE_AS_SHOWN = HOSTILE.replace('\x1b', '␛').replace('\x07', '␇');

/** Runs `typetrace`, which must succeed, and returns what it printed. */
function stdoutOf(...args) {
  const { status, stdout, stderr } = project.typetrace(args);
  assert.equal(status, 0, stderr);
  return stdout;
}

function exported(name, ...flags) {
  stdoutOf('export', 'shop_1.db', name, ...flags);
  return readFileSync(project.path(name), 'utf8');
}

/** The elements of a page as a browser's parser sees them: `{ tag, text, ...attributes }`. */
function elementsOf(html) {
  const descendants = (node) => [node, ...(node.childNodes ?? []).flatMap(descendants)];
  const textOf = (node) =>
    descendants(node)
      .map(({ value = '' }) => value)
      .join('');
  return descendants(requireConsumer('parse5').parse(html))
    .filter(({ tagName }) => tagName)
    .map((node) => ({
      tag: node.tagName,
      text: textOf(node),
      ...Object.fromEntries(node.attrs.map(({ name, value }) => [name, value])),
    }));
}

it('text is indented or box-drawn, whole or from an entry', () => {
  assert.match(exported('a.txt'), /^\[debug\] main @ shop.ts.* #1\n {2}\[debug\] ship => 33 /);
  assert.match(
    exported('a.txt', '--format', 'box', '--id', '1.1'),
    /^\[debug\] ship => 4 .*\n├─who = "bob"\n├─kgs = \[3\]\n└─\[debug\] price => 4 .*\n {2}├─item = .*\n {2}└─\[debug\] base => 4 .*\n$/,
  );
});

it('JSON nests the entries, and keeps their text unchanged', () => {
  const [main] = JSON.parse(exported('a.json')).entries;
  assert.deepEqual(
    main.children.map(({ name }) => name),
    ['ship', 'ship', HOSTILE, 'price'],
  );
  assert.equal(main.children[2].children[0].value, HOSTILE);
  assert.equal(main.children[3].outcome, 'threw');
});

it('Markdown has a fold for each scope, and shows markup in a value as text', () => {
  const markdown = exported('a.md', '--link-prefix', 'https://example.com/src/');
  const elements = elementsOf(requireConsumer('markdown-it')({ html: true }).render(markdown));
  assert.equal(
    elements.filter(({ tag, text }) => tag === 'code' && text === HOSTILE_AS_SHOWN).length,
    2,
  );
  assert.equal(elements.filter(({ tag }) => tag === 'details').length, SCOPE_COUNT + 1);
  assert.ok(!elements.some(({ tag }) => tag === 'img'));
  assert.equal(elements.find(({ tag }) => tag === 'a').href, 'https://example.com/src/shop.ts#L14');
});

it('HTML has contents, a flame graph and highlights, and loads nothing', () => {
  const elements = elementsOf(exported('a.html', '--highlight', 'BOB'));
  assert.ok(!elements.some(({ tag, src }) => src || ['img', 'script', 'link'].includes(tag)));
  assert.ok(elements.some(({ tag, text }) => tag === 'div' && text === HOSTILE_AS_SHOWN));
  assert.deepEqual(
    elements.filter(({ tag }) => tag === 'mark').map(({ text }) => text),
    ['bob', 'bob'],
  );
  const links = elements.filter(({ href }) => href);
  assert.ok(links.every(({ href }) => elements.some(({ id }) => href === `#${id}`)));
  const flameBars = links.filter(({ style }) => style);
  const contents = links.filter(({ style }) => !style);
  assert.ok(flameBars.some(({ text }) => text === 'ship'));
  assert.ok(contents.some(({ text }) => text === 'ship => 33'));
});

for (const ending of ['md', 'html']) {
  it(`.${ending} is split by size, and loses no entry`, () => {
    project.write(
      'many.ts',
      '/** @trace */ function f(n: number) {} for (let n = 0; n < 500; n++) f(n);',
    );
    project.run(['--out', 'many.db', 'many.ts']);
    stdoutOf('export', 'many.db', `many.${ending}`, '--split', '20KB');
    const pages = readdirSync(project.dir).filter((name) =>
      new RegExp(`^many.*\\.${ending}$`).test(name),
    );
    const texts = pages.map((name) => readFileSync(project.path(name), 'utf8'));
    assert.ok(pages.length > 2);
    // The first page of HTML has the contents and the flame graph, whatever their size.
    for (const name of pages.filter((page) => page !== 'many.html')) {
      assert.ok(statSync(project.path(name)).size <= 20 * 1024, name);
    }
    assert.equal(new Set(texts.join().match(/n = \d+/g)).size, 500);
    const linkedPages = [...texts.join().matchAll(/href="([^"#]+)/g)].map(([, name]) => name);
    assert.deepEqual(new Set(linkedPages), new Set(pages));
  });
}

it("speedscope's file fits its schema, and each profile nests", () => {
  const file = JSON.parse(exported('a.speedscope.json'));
  const ajv = new (requireConsumer('ajv').default)({ strict: false });
  assert.ok(
    ajv.validate(requireConsumer('speedscope/dist/release/file-format-schema.json'), file),
    ajv.errorsText(),
  );
  assert.equal(file.profiles.length, 2);
  assert.equal(file.profiles.flatMap(({ events }) => events).length, 2 * SCOPE_COUNT);
  for (const { events } of file.profiles) {
    const open = [];
    events.forEach(({ type, frame, at }, i) => {
      assert.ok(i === 0 || at >= events[i - 1].at);
      if (type === 'O') open.push(frame);
      else assert.equal(open.pop(), frame);
    });
    assert.deepEqual(open, []);
  }
});

it("Chrome's own trace engine builds the tree from the events", async () => {
  const { traceEvents } = JSON.parse(exported('a.chrome.json'));
  const engine = path.join(CONSUMERS, 'node_modules/@paulirish/trace_engine/models/trace');
  const { TraceModel } = await import(pathToFileURL(path.join(engine, 'trace.js')).href);
  const model = TraceModel.Model.createWithAllHandlers();
  await model.parse(traceEvents);
  const threads = [...model.parsedTrace().data.Renderer.processes.get(1).threads.values()];
  const outline = (node) => [node.entry.name, ...node.children.map(outline)];
  assert.deepEqual([...threads[1].tree.roots].map(outline), [['ship', ['price', ['base']]]]);
  assert.equal(threads.flatMap(({ entries }) => entries).length, SCOPE_COUNT);
});

it("OTLP goes through OpenTelemetry's own message types, with nothing left over", () => {
  const request = JSON.parse(exported('a.otlp.json'));
  const { spans } = request.resourceSpans[0].scopeSpans[0];
  assert.equal(spans.length, SCOPE_COUNT);
  const ids = new Set(spans.map(({ spanId }) => spanId));
  assert.equal(spans.filter(({ parentSpanId }) => !ids.has(parentSpanId)).length, 1);
  assert.ok(
    spans.every(({ traceId, spanId }) => /^[\da-f]{32} [\da-f]{16}$/.test(`${traceId} ${spanId}`)),
  );
  assert.deepEqual(spans.at(-1).status, { code: 2, message: 'RangeError: negative' });

  // OTLP's JSON has ids in hexadecimal, where Protocol Buffers' has base64.
  const asBase64 = (key, value) =>
    /Id$/.test(key) ? Buffer.from(value, 'hex').toString('base64') : value;
  const message = JSON.parse(JSON.stringify(request), asBase64);
  const root = requireConsumer(
    '@opentelemetry/otlp-proto-exporter-base/build/src/generated/root.js',
  );
  const Type = root.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
  const sent = Type.decode(Type.encode(Type.fromObject(message)).finish());
  assert.deepEqual(Type.toObject(sent, { longs: String, bytes: String }), message);
});

it("ppx_minidebug's database reads back as the same tree, with its run", async () => {
  // The parts of a native value have no time, but every row of the database must have one.
  const show = (file) => stdoutOf('show', file, '--times').replaceAll(' <0ns>', '');
  for (const trace of [
    'shop_1.db',
    fixture('native/format-2.db'),
    fixture('ppx/3.1.0/boxify/boxify_1.db'),
  ]) {
    stdoutOf('export', trace, 'copy_1.db', '--force');
    assert.equal(show('copy_1.db'), show(trace));
  }
  stdoutOf('export', 'shop_1.db', 'part_1.db', '--id', '1.1');
  assert.match(await treeOf(project.path('part_1.db')), /^ship => 4\n {2}who = "bob"/);
  assert.equal(JSON.parse(stdoutOf('stats', 'part_1.db', '--format=json')).name, 'shop');
});

for (const [flags, cause] of [
  [['shop_1.db'], /is a database/],
  [['shop_1.db', '--force'], /the trace itself/],
  [['no/such.txt'], /folder does not exist/],
  [['a.json', '--split', '1MB'], /Only Markdown and HTML/],
  [['a.txt', '--id', '9999'], /no entry 9999/],
]) {
  it(`export refuses ${flags.join(' ')}`, () => {
    const { status, stderr } = project.typetrace(['export', 'shop_1.db', ...flags]);
    assert.match(stderr, cause);
    assert.equal(status, 2);
  });
}

it("a binding that shows its type is still no function in ppx_minidebug's database", () => {
  const typed = new Project({
    'a.ts': `/** @trace types */
      function double(n: number): number { const twice: number = 2 * n; return twice; }
      double(1);`,
  });
  typed.run(['--out', 'native.db', 'a.ts']);
  typed.typetrace(['export', 'native.db', 'copy_1.db']);
  const { functions } = JSON.parse(typed.typetrace(['stats', 'copy_1.db', '--format=json']).stdout);
  assert.deepEqual(
    functions.map(({ name }) => name),
    ['double: number'],
  );
});
