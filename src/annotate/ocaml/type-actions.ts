// The actions that add and remove OCaml's type annotations. The types come from a language server.
import { abbreviate } from '../../common/model/text';
import { bulkActions, resultWithRefusals, type Refusal, type TypeOperation } from '../bulk-actions';
import type { ActionRequest, ActionResult, AvailableAction } from '../code-actions';
import { mergeEdits, type TextEdit } from '../text-edits';
import { asAnnotation } from './hover-types';
import { innermostFunction, titleOf, type Node } from './syntax';
import { targetsIn, type OcamlTarget, type TypeAt } from './type-targets';

const MAX_TYPE_LENGTH_IN_TITLE = 60;
const NO_TYPE =
  'No OCaml language server gave its type. Install the OCaml Platform extension and ' +
  'ocaml-lsp-server, and build the project once.';

/** `nodesAtCursor` go from the innermost to the root. */
export function typeActions(
  root: Node,
  nodesAtCursor: Node[],
  { text, start, end, chosen }: ActionRequest,
  typeAt: TypeAt,
): AvailableAction[] {
  const all = targetsIn(root, text);
  const change = (
    targets: OcamlTarget[],
    operation: TypeOperation,
  ): Promise<ActionResult> | ActionResult =>
    operation === 'add' ? addTypes(targets, typeAt) : removeTypes(targets);

  const target = targetAt(all, start);
  const isOnOneTarget = target && targetAt(all, end) === target;
  const offersSelection = start < end && (chosen || !isOnOneTarget);
  const fn = innermostFunction(nodesAtCursor);
  const groups = {
    selection: offersSelection ? targetsBetween(all, start, end) : [],
    fn: fn && { name: titleOf(fn), targets: targetsBetween(all, fn.startIndex, fn.endIndex) },
  };
  const bulk = bulkActions(groups, change);
  return isOnOneTarget ? [singleAction(target, typeAt), ...bulk] : bulk;
}

function singleAction(target: OcamlTarget, typeAt: TypeAt): AvailableAction {
  if (target.isAnnotated) {
    const title = `Remove the type annotation of ${target.label}`;
    return { id: 'removeType', title, resolve: () => removeTypes([target]) };
  }
  const title = `Add type annotation to ${target.label}`;
  return { id: 'addType', title, resolve: () => addTypes([target], typeAt) };
}

async function addTypes(targets: OcamlTarget[], typeAt: TypeAt): Promise<ActionResult> {
  const edits: TextEdit[] = [];
  const refusals: Refusal[] = [];
  let title: string | undefined;
  for (const target of targets) {
    const type = await target.findType(typeAt);
    const annotation = type ? asAnnotation(type) : { whyNot: NO_TYPE };
    if ('whyNot' in annotation) {
      refusals.push({ name: target.label, reason: annotation.whyNot });
      continue;
    }
    edits.push(...target.add(annotation.type));
    const shortType = abbreviate(annotation.type, MAX_TYPE_LENGTH_IN_TITLE);
    title = `Add type annotation to ${target.label}: ${shortType}`;
  }
  const result = resultWithRefusals(mergeEdits(edits), targets.length, refusals);
  return title && targets.length === 1 ? { title, ...result } : result;
}

function removeTypes(targets: OcamlTarget[]): ActionResult {
  return { edits: mergeEdits(targets.flatMap((target) => target.remove())) };
}

/** A target that contains the offset wins over a target that ends there. */
function targetAt(targets: OcamlTarget[], offset: number): OcamlTarget | undefined {
  return (
    targets.find(({ ranges }) => ranges.some(([start, end]) => start <= offset && offset < end)) ??
    targets.find(({ ranges }) => ranges.some(([, end]) => offset === end))
  );
}

function targetsBetween(targets: OcamlTarget[], start: number, end: number): OcamlTarget[] {
  return targets.filter(({ ranges }) => {
    const [targetStart, targetEnd] = ranges.at(-1)!;
    return targetStart < end && start < targetEnd;
  });
}
