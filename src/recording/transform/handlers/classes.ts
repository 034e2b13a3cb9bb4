// The parts of a class that are not functions. functions.ts handles its methods.
import type ts from 'typescript';
import type { WalkContext } from '../walk/context';
import { Frame } from '../walk/frame';
import { OUTERMOST_SLOT } from '../walk/ids';
import type { Walk } from '../walk/walk';
import { visitBody } from './function-body';
import { exposePrivateFields } from './private-fields';

export function visitClass(walk: Walk, node: ts.ClassLikeDeclaration, context: WalkContext): void {
  walk.visitChildren(node, { ...context, isOutsideBody: true });
  exposePrivateFields(walk, node);
}

export function visitStaticBlock(
  walk: Walk,
  node: ts.ClassStaticBlockDeclaration,
  context: WalkContext,
): void {
  const frame = new Frame(walk.prefix, context.frame.depth + 1);
  visitBody(walk, node.body, { ...context, frame, slot: OUTERMOST_SLOT, isOutsideBody: false });
}
