// The walk over compiled code. Each node is under the marker that its source was under.
import ts from 'typescript';
import { API_MODULE, RUNTIME_GLOBAL } from '../../../common/model/site';
import { handle } from '../handlers/table';
import { bindingScope, declaratorFor } from '../handlers/variables';
import type { Place, Visitor, Walk } from '../walk/walk';
import type { OutputPairing } from './pairing';
import { partsOf, type Binding } from './pair-variables';

/** The functions that load a module in code that Jest or Vitest runs. */
const LOADERS = ['require', '__vite_ssr_import__'];

/** `places` are those of the source's nodes. */
export function outputVisitor(pairing: OutputPairing, places: Map<ts.Node, Place>): Visitor {
  const placeOf = (written: ts.Node | undefined, around: Place): Place => {
    const source = written && places.get(written);
    if (!source) return around.region ? { ...around, region: undefined } : around;
    const { region, isMarked, owner } = source;
    return {
      ...around,
      region,
      isMarked,
      owner,
      isDetached: around.isDetached || source.isDetached,
    };
  };
  return (walk, node, around) => {
    if (ts.isToken(node)) return;
    const place = placeOf(pairing.sources.get(node), around);
    const bindings = pairing.bindings.get(node);
    if (!bindings) return handle(walk, node, isLoopBody(node) ? withoutLexical(place) : place);
    const covered = new Set(bindings.flatMap(({ parts }) => parts));
    for (const part of partsOf(node)) if (!covered.has(part)) walk.visit(part, place);
    for (const one of bindings) visitBinding(walk, node, one, placeOf(one.source, place));
  };
}

/** For ES5, the body of a loop with closures becomes a function, which stands before the loop. */
function isLoopBody(node: ts.Node): boolean {
  const { parent } = node;
  const isHeld = ts.isFunctionExpression(node) && ts.isVariableDeclaration(parent);
  return isHeld && /^_loop_?\d*$/.test(parent.name.getText());
}

/** Its logs then go under the scope that is running, which is the iteration's. */
function withoutLexical(place: Place): Place {
  return { ...place, lexical: undefined };
}

function visitBinding(walk: Walk, holder: ts.Node, binding: Binding, place: Place): void {
  const { source, parts } = binding;
  const scope = bindingScope(walk, source, place);
  for (const part of parts) walk.visit(part, scope ? walk.inside(place) : place);
  if (!scope) return;
  const isList = ts.isVariableDeclarationList(holder);
  const [opening, closing] = scope.map((code) =>
    isList ? declaratorFor(walk, holder, code) : code,
  );
  walk.edits.before(parts[0]!.getStart(), `${opening},`);
  // Without a semicolon of its own, the statement could now run on into the next line.
  const statement = isList ? holder.parent : holder;
  const isOpen = statement.end === parts.at(-1)!.end;
  walk.edits.after(parts.at(-1)!.end, `,${closing}${isOpen ? ';' : ''}`);
}

/** Has a test runner's `require('typetrace')` give the running copy, as Node's own does. */
export function serveApi(walk: Walk, node: ts.Node): void {
  const isLoad = ts.isCallExpression(node) && LOADERS.includes(node.expression.getText());
  const name = isLoad ? node.arguments[0] : undefined;
  if (!isLoad || !name || !ts.isStringLiteral(name) || name.text !== API_MODULE) {
    return node.forEachChild((child) => serveApi(walk, child));
  }
  walk.edits.replace(node.getStart(), node.end, `${RUNTIME_GLOBAL}.api`);
}
