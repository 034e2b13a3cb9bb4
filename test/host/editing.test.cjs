const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { afterEach, describe, it } = require('mocha');
const vscode = require('vscode');
const { compile, hasOcaml } = require('../support/ocaml.cjs');
const { append, closeAll, eventually, execute, goTo, hoversAt } = require('./workspace.cjs');
const { openText, problemsIn, rangeOf, replace, write } = require('./workspace.cjs');

/** Takes the code action with this title, as the menu would. */
async function take(document, text, title) {
  const { start } = rangeOf(document, text);
  const all = await execute(
    'vscode.executeCodeActionProvider',
    document.uri,
    new vscode.Range(start, start),
  );
  const action = all.find((one) => one.title === title);
  assert.ok(action, `No "${title}" among: ${all.map((one) => one.title).join('; ')}`);
  if (action.edit) await vscode.workspace.applyEdit(action.edit);
  else await execute(action.command.command, ...action.command.arguments);
}

async function saved(document) {
  await append(document, ' ');
  await document.save();
  return eventually(() => problemsIn(document).length && problemsIn(document));
}

describe('editing TypeScript', () => {
  afterEach(closeAll);

  it('marks a misspelt marker in a file with a BOM and CRLF, and mends it', async () => {
    const source = '\uFEFF/* 🐫 */ /** @tarce */\r\nfunction f() {}\r\n';
    const document = await openText('a.ts', source);
    const [problem] = await saved(document);
    assert.equal(document.getText(problem.range), '@tarce');
    assert.equal(readFileSync(document.uri.fsPath, 'utf8'), `${source} `);
    await take(document, '@tarce', 'Change to "@trace"');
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
    assert.doesNotMatch(view.getText(), /\.value\(|[\w+/]{80}/);
    const [hint] = await saved(document);
    assert.match(hint.message, /Nothing here is annotated/);
    await take(document, '@trace', 'Add types to everything that is marked');
    assert.match(document.getText(), /f\(n: number = 1\): number/);
    await document.save();
    await eventually(
      () => problemsIn(document).length === 0 && view.getText().includes('.value(1,n)'),
    );
  });

  it('infers types from unsaved text in other files', async () => {
    await append(
      await openText('lib.ts', ''),
      'export class Made {}\nexport const make = () => new Made();',
    );
    const before = "import { make } from './lib';\nexport const made = make();\n";
    const document = await openText('b.ts', before);
    await take(document, 'made', 'Add type annotation made: Made');
    assert.match(
      document.getText(),
      /import type \{ Made \} from '.\/lib';\nexport const made: Made = make/,
    );
    await take(document, 'made', 'Remove the type annotation of made');
    assert.equal(document.getText(), before);
  });

  const PLAIN = 'export function f(a = 1) {\n  const b = [a].map(x => x);\n  return b;\n}\n';
  const TYPED =
    '/** @trace 2 */\nexport function f(a: number): number {\n  const b: number = a;\n  return b;\n}\n';
  for (const [command, argument, before, at, expected] of [
    ['addType', undefined, PLAIN, 'a = 1', /f\(a: number = 1\) /],
    [
      'addFunctionTypes',
      undefined,
      PLAIN,
      'return',
      /\): number\[\] \{\n.*\(x: number\): number => x/,
    ],
    [
      'addSelectionTypes',
      undefined,
      PLAIN,
      'const b = [a]',
      /f\(a = 1\) \{\n {2}const b: number\[\] = \[a\]\.map\(x =>/,
    ],
    ['removeType', undefined, TYPED, 'b: number', /const b = a/],
    ['removeFunctionTypes', undefined, TYPED, 'return', /f\(a: number\) \{\n {2}const b = a/],
    [
      'removeSelectionTypes',
      undefined,
      TYPED,
      'const b: number = a;',
      /: number \{\n {2}const b = a/,
    ],
    ['addMarker', undefined, PLAIN, 'return', /^\/\*\* @trace \*\/\nexport/],
    ['removeMarker', undefined, TYPED, 'return', /^export/],
    ['setMode', 'track', TYPED, 'return', /@trace track 2 /],
    ['setLevel', 5, TYPED, 'return', /@trace 5 /],
    ['toggleSkip', undefined, TYPED, 'a: number', /@trace 2 skip=a /],
    [
      'logExpression',
      undefined,
      PLAIN,
      '[a]',
      /^import \{ log \}[^]*log\('\[a\] =', \[a\]\);\n {2}const b/,
    ],
    ['removeTracing', undefined, TYPED, 'return', /^export/],
  ]) {
    it(`${command} is a command, and one step to undo`, async () => {
      const document = await openText(`${command}.ts`, before);
      await goTo(document, at, { selects: /Selection|log/.test(command) });
      await execute(`typetrace.${command}`, argument);
      assert.match(document.getText(), expected);
      await execute('undo');
      await eventually(() => document.getText() === before);
    });
  }

  it('completes and explains the words of a marker', async () => {
    const document = await openText('words.ts', '/** @trace track  */\n// @t\nconst track = 1;');
    const labelsAt = async (text) => {
      const { items } = await execute(
        'vscode.executeCompletionItemProvider',
        document.uri,
        rangeOf(document, text).start,
      );
      return items
        .filter(({ kind }) => kind === vscode.CompletionItemKind.Keyword)
        .map(({ label }) => label);
    };
    const words = await labelsAt(' */');
    assert.ok(
      ['all', 'maxDepth', '9'].every((word) => words.includes(word)) && !words.includes('debug'),
    );
    assert.ok((await labelsAt('\nconst')).includes('@trace-file'));
    assert.match(await hoversAt(document, 'track'), /every function, branch/);
    assert.doesNotMatch(await hoversAt(document, 'track = 1'), /every function/);
  });
});

describe('editing OCaml', function () {
  afterEach(closeAll);

  it("marks and annotates with the types of the editor's hover", async function () {
    if (!hasOcaml) this.skip();
    const before = 'let scale ?(by = 2) ~name x =\n  let y = x * by in\n  name ^ string_of_int y\n';
    const document = await openText('scale.ml', before);
    const provider = vscode.languages.registerHoverProvider(
      { pattern: '**/*.ml' },
      {
        provideHover: (one, position) =>
          new vscode.Hover(compile(one.getText())(one.offsetAt(position))),
      },
    );
    try {
      await take(document, 'scale', 'Trace scale with %track_sexp');
      await take(document, 'y = x', 'Add type annotation to y: int');
      await take(document, 'name ^', 'Add types to all of scale');
      assert.match(
        document.getText(),
        /^let%track_sexp scale \?\(by : int = 2\) ~\(name : string\) \(x : int\) : string =\n {2}let y : int =/,
      );
      assert.doesNotThrow(() => compile(document.getText()));
    } finally {
      provider.dispose();
    }
    await take(document, 'name ^', 'Remove all types from scale');
    await take(document, 'name ^', 'Remove the marker of scale');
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
    const [error] = await saved(document);
    assert.equal(document.getText(error.range), '"one"');
    assert.match(error.message, /has type string/);
    await replace(document, '"one"\nlet%debug_sexp f () = ()', '1');
    await document.save();
    await eventually(() => problemsIn(document).length === 0);
  });
});
