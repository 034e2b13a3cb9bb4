// Finds the markers that are valid, but will record less than their author expects.
import ts from 'typescript';
import { ApiUses } from '../../recording/transform/api/api-uses';
import { asLogCall } from '../../recording/transform/api/log-calls';
import type { MarkerComment } from '../../recording/transform/markers/find-markers';
import { importsApi } from '../../recording/transform/source-kind';
import { descendants, isFunctionNode } from '../../recording/transform/syntax/nodes';
import { canBeRecorded, targetsIn } from './type-targets';

export interface Hint {
  markerComment: MarkerComment;
  message: string;
  lacks: 'annotations' | 'logs';
}

/** The markers must all be in one file. */
export function hintsFor(markerComments: MarkerComment[]): Hint[] {
  let api: ApiUses | undefined;
  const containsLog = (marked: ts.Node): boolean => {
    const file = marked.getSourceFile();
    if (!importsApi(file.text)) return false;
    const calls = [...descendants(marked)].filter(ts.isCallExpression);
    return calls.some((call) => {
      api ??= new ApiUses(file);
      return asLogCall(api, call) !== undefined;
    });
  };
  return markerComments.flatMap((markerComment): Hint | [] => {
    const { target: marked, marker } = markerComment;
    if (!marked || marker.mode === 'off') return [];
    if (marker.mode === 'diagn') {
      const message = 'Nothing here calls log, and diagn records only logs.';
      return containsLog(marked) ? [] : { markerComment, message, lacks: 'logs' };
    }
    if (marker.all || !hasOnlyUnannotatedValues(marked) || containsLog(marked)) return [];
    const message = 'Nothing here is annotated, so no value will be recorded.';
    return { markerComment, message, lacks: 'annotations' };
  });
}

/** Whether there are values that could be recorded, and none of them has an annotation. */
function hasOnlyUnannotatedValues(marked: ts.Node): boolean {
  // An annotated signature is the usual case, and saves a walk over the body.
  if (isFunctionNode(marked) && (marked.type || marked.parameters.some(({ type }) => type))) {
    return false;
  }
  const targets = targetsIn(marked).filter(canBeRecorded);
  const hasValues = targets.some(({ kind }) => kind !== 'result') || returnsValue(marked);
  return hasValues && !targets.some(({ isAnnotated }) => isAnnotated);
}

function returnsValue(marked: ts.Node): boolean {
  return [...descendants(marked)].some(
    (node) =>
      (ts.isReturnStatement(node) && node.expression) ||
      (ts.isArrowFunction(node) && !ts.isBlock(node.body)),
  );
}
