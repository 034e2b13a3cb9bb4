// Annotations in JavaScript.
import ts from 'typescript';
import { insertion, type TextEdit } from '../text-edits';
import { addTags, removeFromComment } from './comments';
import { hostOf, statementOf } from './nodes';
import type { TypeSite } from './type-targets';

export function addJsDocTypes(types: Map<TypeSite, string>): TextEdit[] {
  const edits: TextEdit[] = [];
  const tags = new Map<ts.Node, string[]>();
  const resultsLast = [...types].sort(
    ([a], [b]) => Number(a.kind === 'result') - Number(b.kind === 'result'),
  );
  for (const [site, text] of resultsLast) {
    const type = `{${text.replaceAll('*/', '*\\/')}}`;
    const untyped = untypedTagOf(site);
    const [host, tag] = tagFor(site, type);
    if (untyped) edits.push(insertion(untyped.tagName.end, ` ${type}`));
    else if (host) tags.set(host, [...(tags.get(host) ?? []), tag]);
    else edits.push(insertion(site.node.getStart(), `/** @type ${type} */ `));
  }
  return [...[...tags].map(([host, lines]) => addTags(host, lines)), ...edits];
}

/** With no host, the type is written just before the name. */
function tagFor({ kind, node }: TypeSite, type: string): [host: ts.Node | undefined, tag: string] {
  if (kind === 'result') return [hostOf(node), `@returns ${type}`];
  if (kind === 'binding') return [statementOf(node), `@type ${type}`];
  const host = ts.isIdentifier(node.name) ? hostOf(node.parent) : undefined;
  return [host, `@param ${type} ${node.name.getText()}`];
}

function untypedTagOf({ kind, node }: TypeSite): ts.JSDocTag | undefined {
  if (kind === 'result') return ts.getJSDocReturnTag(node);
  return kind === 'parameter' ? ts.getJSDocParameterTags(node)[0] : undefined;
}

export function removeJsDocTypes(text: string, sites: TypeSite[]): TextEdit[] {
  const types = new Set(
    sites.map((site) => ts.findAncestor(site.annotation, ts.isJSDocTypeExpression)),
  );
  const spans = new Map<ts.Node, { start: number; end: number }[]>();
  for (const type of types) {
    if (!type) continue;
    const tag = type.parent as ts.JSDocTag;
    const doc = ts.findAncestor(tag, ts.isJSDoc)!;
    // A description stays.
    const part = tag.comment && !ts.isJSDocTypeTag(tag) ? type : tag;
    const end = part.pos + text.slice(part.pos, part.end).replace(/[\s*]*$/, '').length;
    spans.set(doc, [...(spans.get(doc) ?? []), { start: part.getStart(), end }]);
  }
  return [...spans].map(([doc, cuts]) => removeFromComment(text, doc, cuts));
}
