// Adds and removes annotations in a JavaScript file, where they are JSDoc tags.
import ts from 'typescript';
import type { OffsetRange } from '../../recording/transform/syntax/offsets';
import { insertion, type TextEdit } from '../text-edits';
import { addTags, removeFromComment } from './comments';
import { commentHostOf, ownStatementOf } from './nodes';
import type { PrintedType } from './type-printer';
import type { TypeTarget } from './type-targets';

export function addJsDocTypes(types: Map<TypeTarget, PrintedType>): TextEdit[] {
  const edits: TextEdit[] = [];
  const tagsByHost = new Map<ts.Node, string[]>();
  const targets = [...types.keys()];
  const resultsLast = [
    ...targets.filter(({ kind }) => kind !== 'result'),
    ...targets.filter(({ kind }) => kind === 'result'),
  ];
  for (const target of resultsLast) {
    // A string literal in the type must not end the comment.
    const type = `{${types.get(target)!.text.replaceAll('*/', '*\\/')}}`;
    const existingTag = existingTagOf(target);
    const { host, tag } = newTagFor(target, type);
    if (existingTag) edits.push(insertion(existingTag.tagName.end, ` ${type}`));
    else if (host) tagsByHost.set(host, [...(tagsByHost.get(host) ?? []), tag]);
    else edits.push(insertion(target.node.getStart(), `/** @type ${type} */ `));
  }
  return [...[...tagsByHost].map(([host, tags]) => addTags(host, tags)), ...edits];
}

/**
 * A pattern, or one of several variables in a statement, has no host. Its type is written inline.
 */
function newTagFor({ kind, node }: TypeTarget, type: string): { host?: ts.Node; tag: string } {
  if (kind === 'result') return { host: commentHostOf(node), tag: `@returns ${type}` };
  if (kind === 'binding') return { host: ownStatementOf(node), tag: `@type ${type}` };
  const host = ts.isIdentifier(node.name) ? commentHostOf(node.parent) : undefined;
  return { host, tag: `@param ${type} ${node.name.getText()}` };
}

/** A `@param` or `@returns` that describes the target, but gives no type. */
function existingTagOf({ kind, node }: TypeTarget): ts.JSDocTag | undefined {
  if (kind === 'result') return ts.getJSDocReturnTag(node);
  return kind === 'parameter' ? ts.getJSDocParameterTags(node)[0] : undefined;
}

export function removeJsDocTypes(text: string, targets: TypeTarget[]): TextEdit[] {
  // Several targets can share one type, as with a `@type` on a function.
  const types = new Set(
    targets.map(({ annotation }) => ts.findAncestor(annotation, ts.isJSDocTypeExpression)),
  );
  const cutsByComment = new Map<ts.Node, OffsetRange[]>();
  for (const type of types) {
    if (!type) continue;
    const tag = type.parent as ts.JSDocTag;
    const comment = ts.findAncestor(tag, ts.isJSDoc)!;
    // A tag that has a description loses only its type.
    const removed = tag.comment && !ts.isJSDocTypeTag(tag) ? type : tag;
    // The node of a tag includes the line break and the `*` after it.
    const length = text.slice(removed.pos, removed.end).replace(/[\s*]*$/, '').length;
    const cut = { start: removed.getStart(), end: removed.pos + length };
    cutsByComment.set(comment, [...(cutsByComment.get(comment) ?? []), cut]);
  }
  return [...cutsByComment].map(([comment, cuts]) => removeFromComment(text, comment, cuts));
}
