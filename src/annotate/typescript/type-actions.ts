// The actions that add and remove type annotations.
import type ts from 'typescript';
import { abbreviate } from '../../common/model/text';
import { bulkActions, resultWithRefusals, type TypeOperation } from '../bulk-actions';
import type { ActionRequest, ActionResult, AvailableAction } from '../code-actions';
import { MAX_IMPORTERS, type AnnotationResult, type Annotator } from './annotator';
import { functionAround, nodeAround, titleOf } from './nodes';
import type { UnsavedTexts } from './type-service';
import {
  canBeRecorded,
  targetAt,
  targetsBetween,
  targetsIn,
  type TypeTarget,
} from './type-targets';

const MAX_TYPE_LENGTH_IN_TITLE = 60;

/**
 * This runs at every move of the cursor, so it only parses. Resolving an action needs the types.
 */
export function typeActions(
  annotator: Annotator,
  file: ts.SourceFile,
  { path, start, end, chosen }: ActionRequest,
  unsaved: UnsavedTexts,
): AvailableAction[] {
  const all = targetsIn(file);
  const change = (targets: TypeTarget[], operation: TypeOperation): AnnotationResult =>
    annotator.change({
      path,
      unsaved,
      indices: targets.map((target) => all.indexOf(target)),
      operation,
      maxImporters: chosen ? MAX_IMPORTERS.editing : MAX_IMPORTERS.listing,
    });
  const toggle = (target: TypeTarget): ActionResult => {
    const result = change([target], target.isAnnotated ? 'remove' : 'add');
    const [type] = result.changed.values();
    const title = type
      ? { title: titleFor(target, abbreviate(type, MAX_TYPE_LENGTH_IN_TITLE)) }
      : {};
    // A list checks only a few importers. If there are more, the edits wait until the user chooses.
    if (!chosen && result.hasUncheckedImporters && result.changed.size > 0) return title;
    return { ...title, ...resultWithRefusals(result.edits, 1, result.refusals) };
  };

  const target = targetAt(all, start);
  const isOnOneTarget = target && targetAt(all, end) === target;
  const offersSelection = start < end && (chosen || !isOnOneTarget);
  const recordable = all.filter(canBeRecorded);
  const fn = functionAround(nodeAround(file, start));
  const groups = {
    selection: offersSelection ? targetsBetween(recordable, start, end) : [],
    fn: fn && { name: titleOf(fn), targets: targetsBetween(recordable, fn.getStart(), fn.end) },
  };
  const bulk = bulkActions(groups, (targets, operation) => {
    const { edits, refusals } = change(targets, operation);
    return resultWithRefusals(edits, targets.length, refusals);
  });
  if (!isOnOneTarget) return bulk;
  const id = target.isAnnotated ? 'removeType' : 'addType';
  return [{ id, title: titleFor(target), resolve: () => toggle(target) }, ...bulk];
}

function titleFor({ kind, label, isAnnotated }: TypeTarget, type?: string): string {
  if (isAnnotated) return `Remove the type annotation of ${label}`;
  const title = kind === 'result' ? 'Add return type annotation' : `Add type annotation ${label}`;
  return type ? `${title}: ${type}` : title;
}
