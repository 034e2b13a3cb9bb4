const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { afterEach, describe, it } = require('mocha');
const vscode = require('vscode');
const { compile, hasOcaml } = require('../support/ocaml.cjs');
const {
  append,
  closeAll,
  eventually,
  execute,
  goTo,
  hoversAt,
  openText,
  problemsIn,
  rangeOf,
  replace,
  write,
} = require('./workspace.cjs');

/** Applies the code action that is offered under `title` at the start of `text`. */
async function applyAction(document, text, title) {
  const { start } = rangeOf(document, text);
  const cursor = new vscode.Range(start, start);
  const actions = await execute('vscode.executeCodeActionProvider', document.uri, cursor);
  const titles = actions.map((action) => action.title);
  assert.ok(titles.includes(title), `No "${title}" among: ${titles.join('; ')}`);
  const { edit, command } = actions[titles.indexOf(title)];
  if (edit) await vscode.workspace.applyEdit(edit);
  else await execute(command.command, ...command.arguments);
}

/** Appends a space, so that there is something to save. Returns the problems once there are any. */
async function saveAndGetProblems(document) {
  await append(document, ' ');
  await document.save();
  await eventually(() => problemsIn(document).length > 0);
  return problemsIn(document);
}

/** The keywords that completion offers just before `text`, as a map from label to inserted text. */
async function keywordCompletionsBefore(document, text) {
  const { start } = rangeOf(document, text);
  const { items } = await execute('vscode.executeCompletionItemProvider', document.uri, start);
  const keywords = items.filter(({ kind }) => kind === vscode.CompletionItemKind.Keyword);
  return new Map(keywords.map(({ label, insertText }) => [label, insertText]));
}

describe('editing TypeScript', () => {
  afterEach(closeAll);

  it('marks a misspelt marker in a file with a BOM and CRLF, and mends it', async () => {
    const source = '\uFEFF/* 🐫 */ /** @tarce */\r\nfunction f() {}\r\n';
    const document = await openText('a.ts', source);
    const [problem] = await saveAndGetProblems(document);
    assert.equal(document.getText(problem.range), '@tarce');
    assert.equal(readFileSync(document.uri.fsPath, 'utf8'), `${source} `);
    await applyAction(document, '@tarce', 'Change to "@trace"');
    await document.save();
    await eventually(() => problemsIn(document).length === 0);
  });

  it('hints that nothing is annotated, and keeps the instrumented code current', async () => {
    const document = await openText(
      'hint.ts',
      '/** @trace */\nexport function f(n = 1) {\n  return n;\n}\n',
    );
    await execute('typetrace.showInstrumented');
    const view = vscode.workspace.textDocuments.find(
      ({ uri }) => uri.scheme === 'typetrace-instrumented',
    );
    assert.match(view.getText(), /\.open\(0\)/);
    assert.doesNotMatch(view.getText(), /\.value\(/);
    assert.doesNotMatch(view.getText(), /[\w+/]{80}/, 'The view has an inline source map.');
    const [hint] = await saveAndGetProblems(document);
    assert.match(hint.message, /Nothing here is annotated/);
    await applyAction(document, '@trace', 'Add types to everything that is marked');
    assert.match(document.getText(), /f\(n: number = 1\): number/);
    await document.save();
    await eventually(
      () => problemsIn(document).length === 0 && view.getText().includes('.value(1,n)'),
    );
  });

  it('infers types from unsaved text in other files', async () => {
    const library = await openText('lib.ts', '');
    await append(library, 'export class Made {}\nexport const make = () => new Made();');
    const before = "import { make } from './lib';\nexport const made = make();\n";
    const document = await openText('b.ts', before);
    await applyAction(document, 'made', 'Add type annotation made: Made');
    assert.match(
      document.getText(),
      /import type \{ Made \} from '.\/lib';\nexport const made: Made = make/,
    );
    await applyAction(document, 'made', 'Remove the type annotation of made');
    assert.equal(document.getText(), before);
  });

  const PLAIN = 'export function f(a = 1) {\n  const b = [a].map(x => x);\n  return b;\n}\n';
  const TYPED =
    '/** @trace 2 */\nexport function f(a: number): number {\n  const b: number = a;\n  return b;\n}\n';
  for (const { command, argument, before, cursorAt, selection, expected } of [
    { command: 'addType', before: PLAIN, cursorAt: 'a = 1', expected: /f\(a: number = 1\) / },
    {
      command: 'addFunctionTypes',
      before: PLAIN,
      cursorAt: 'return',
      expected: /\): number\[\] \{\n.*\(x: number\): number => x/,
    },
    {
      command: 'addSelectionTypes',
      before: PLAIN,
      selection: 'const b = [a]',
      expected: /f\(a = 1\) \{\n {2}const b: number\[\] = \[a\]\.map\(x =>/,
    },
    { command: 'removeType', before: TYPED, cursorAt: 'b: number', expected: /const b = a/ },
    {
      command: 'removeFunctionTypes',
      before: TYPED,
      cursorAt: 'return',
      expected: /f\(a: number\) \{\n {2}const b = a/,
    },
    {
      command: 'removeSelectionTypes',
      before: TYPED,
      selection: 'const b: number = a;',
      expected: /: number \{\n {2}const b = a/,
    },
    {
      command: 'addMarker',
      before: PLAIN,
      cursorAt: 'return',
      expected: /^\/\*\* @trace \*\/\nexport/,
    },
    { command: 'removeMarker', before: TYPED, cursorAt: 'return', expected: /^export/ },
    {
      command: 'setMode',
      argument: 'track',
      before: TYPED,
      cursorAt: 'return',
      expected: /@trace track 2 /,
    },
    { command: 'setLevel', argument: 5, before: TYPED, cursorAt: 'return', expected: /@trace 5 / },
    { command: 'toggleSkip', before: TYPED, cursorAt: 'a: number', expected: /@trace 2 skip=a / },
    {
      command: 'logExpression',
      before: PLAIN,
      selection: '[a]',
      expected: /^import \{ log \}[^]*log\('\[a\] =', \[a\]\);\n {2}const b/,
    },
    { command: 'removeTracing', before: TYPED, cursorAt: 'return', expected: /^export/ },
  ]) {
    it(`${command} is a command, and one step to undo`, async () => {
      const document = await openText(`${command}.ts`, before);
      await goTo(document, selection ?? cursorAt, { selects: selection !== undefined });
      await execute(`typetrace.${command}`, argument);
      assert.match(document.getText(), expected);
      await execute('undo');
      await eventually(() => document.getText() === before);
    });
  }

  it('completes and explains the words of a marker', async () => {
    const document = await openText('words.ts', '/** @trace track  */\n// @t\nconst track = 1;');
    const words = await keywordCompletionsBefore(document, ' */');
    assert.equal(words.get('all'), 'all');
    assert.equal(words.get('9'), '9');
    assert.equal(words.get('maxDepth'), 'maxDepth=');
    assert.ok(!words.has('debug'), 'A second mode is offered.');
    const tags = await keywordCompletionsBefore(document, '\nconst');
    assert.ok(tags.has('@trace-file'));
    assert.match(await hoversAt(document, 'track'), /every function, branch/);
    assert.doesNotMatch(await hoversAt(document, 'track = 1'), /every function/);
  });
});

describe('editing OCaml', () => {
  afterEach(closeAll);

  it("marks and annotates with the types of the editor's hover", async function () {
    if (!hasOcaml) this.skip();
    const before = 'let scale ?(by = 2) ~name x =\n  let y = x * by in\n  name ^ string_of_int y\n';
    const document = await openText('scale.ml', before);
    // This does the job of OCaml's language server, with the compiler's own types.
    const provider = vscode.languages.registerHoverProvider(
      { pattern: '**/*.ml' },
      {
        provideHover(hovered, position) {
          const typeAt = compile(hovered.getText());
          return new vscode.Hover(typeAt(hovered.offsetAt(position)));
        },
      },
    );
    try {
      await applyAction(document, 'scale', 'Trace scale with %track_sexp');
      await applyAction(document, 'y = x', 'Add type annotation to y: int');
      await applyAction(document, 'name ^', 'Add types to all of scale');
      assert.match(
        document.getText(),
        /^let%track_sexp scale \?\(by : int = 2\) ~\(name : string\) \(x : int\) : string =\n {2}let y : int =/,
      );
      assert.doesNotThrow(() => compile(document.getText()));
    } finally {
      provider.dispose();
    }
    await applyAction(document, 'name ^', 'Remove all types from scale');
    await applyAction(document, 'name ^', 'Remove the marker of scale');
    assert.equal(document.getText(), before);
  });

  it("lists dune's errors on save, at the right characters", async function () {
    if (!hasOcaml) this.skip();
    write('my $project/dune-project', '(lang dune 2.0)');
    write('my $project/dune', '(executable (name main) (modes byte))');
    const document = await openText(
      'my $project/main.ml',
      'let () = ignore "🐫é"; print_int "one"\nlet%debug_sexp f () = ()\n',
    );
    const [error] = await saveAndGetProblems(document);
    assert.equal(document.getText(error.range), '"one"');
    assert.match(error.message, /has type string/);
    await replace(document, '"one"\nlet%debug_sexp f () = ()', '1');
    await document.save();
    await eventually(() => problemsIn(document).length === 0);
  });
});
