// Markers that are right, but will record less than their author expects.
import ts from 'typescript';
import { ApiUses } from '../../recording/transform/api/api-uses';
import { logUseOf } from '../../recording/transform/handlers/logs';
import type { WrittenMarker } from '../../recording/transform/markers/find-markers';
import { importsApi } from '../../recording/transform/source-kind';
import { isFunctionNode } from '../../recording/transform/syntax/nodes';
import { descendants } from './nodes';
import { isRecorded, sitesIn } from './type-targets';

export interface Hint {
  written: WrittenMarker;
  message: string;
  lacks: 'annotations' | 'logs';
}

export function hintsFor(markers: WrittenMarker[]): Hint[] {
  let api: ApiUses | undefined;
  const hasLog = (target: ts.Node): boolean =>
    importsApi(target.getSourceFile().text) &&
    [...descendants(target)].some(
      (node) =>
        ts.isCallExpression(node) && logUseOf((api ??= new ApiUses(target.getSourceFile())), node),
    );
  return markers.flatMap((written): Hint | [] => {
    const { target, marker } = written;
    if (target && marker.mode === 'diagn' && !hasLog(target)) {
      const message = 'Nothing here calls log, and diagn records only logs.';
      return { written, message, lacks: 'logs' };
    }
    if (!target || marker.all || (marker.mode !== 'debug' && marker.mode !== 'track')) return [];
    // Settles the usual case without a walk.
    if (isFunctionNode(target) && (target.type || target.parameters.some(({ type }) => type)))
      return [];
    const sites = sitesIn(target).filter(isRecorded);
    const hasValues = sites.some(({ kind }) => kind !== 'result') || returnsValue(target);
    if (!hasValues || sites.some(({ isAnnotated }) => isAnnotated) || hasLog(target)) return [];
    const message = 'Nothing here is annotated, so no value will be recorded.';
    return { written, message, lacks: 'annotations' };
  });
}

function returnsValue(target: ts.Node): boolean {
  return [...descendants(target)].some(
    (node) =>
      (ts.isReturnStatement(node) && node.expression) ||
      (ts.isArrowFunction(node) && !ts.isBlock(node.body)),
  );
}
