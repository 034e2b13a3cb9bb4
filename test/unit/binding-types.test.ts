import assert from 'node:assert/strict';
import { it } from 'node:test';
import { bindingAction } from '../../src/annotate/binding-types';
import { TypeService } from '../../src/annotate/type-service';
import { Project } from '../support/project';

const FIELDS = Array.from({ length: 40 }, (_, i) => `field${i}`);
const project = new Project({
  'tsconfig.json': { compilerOptions: { strict: true, lib: ['ES2022'], module: 'preserve' } },
  'lib.ts': 'export interface User { id: number }\nexport const find = (): User => ({ id: 1 });',
  'a.ts': '',
});
const types = new TypeService();

/** The text after the action at `|`, or the reason why there is none. */
function act(marked) {
  const [file, text] = [project.path('a.ts'), marked.replace('|', '')];
  const action = bindingAction(types, file, { [file]: text }, marked.indexOf('|'));
  if (!action?.edit) return action?.whyNot;
  return text.slice(0, action.edit.start) + action.edit.text + text.slice(action.edit.end);
}

for (const [name, before, after] of [
  ['widens a literal', 'const |n = 1;', 'const n: number = 1;'],
  ['works from the keyword', '|let s = [""];', 'let s: string[] = [""];'],
  [
    'keeps a literal that is needed',
    'const |a = "x"; const b: "x" = a;',
    'const a: "x" = "x"; const b: "x" = a;',
  ],
  ['annotates a pattern', 'const |{ a } = { a: 1 };', 'const { a }: { a: number; } = { a: 1 };'],
  [
    'names a type that is not imported',
    "import { find } from './lib'; const |user = find();",
    `import { find } from './lib'; const user: import("./lib").User = find();`,
  ],
  [
    'does not truncate',
    `const |o = { ${FIELDS.map((field) => `${field}: 1`)} };`,
    `const o: { ${FIELDS.map((field) => `${field}: number; `).join('')}} = { ${FIELDS.map((field) => `${field}: 1`)} };`,
  ],
  ['removes', 'const a = 1, n: Array<|number> = [1];', 'const a = 1, n = [1];'],
  ['offers nothing in the initializer', 'const n = 1 +| 2;', undefined],
  ['offers nothing where no annotation may stand', 'for (const |x of [1]);', undefined],
]) {
  it(name, () => assert.equal(act(before), after));
}

it('says why when removing would bring an error', () => {
  assert.match(
    act('const |f: (n: number) => void = (n) => {};'),
    /would not compile.*implicitly has/,
  );
});
