// The actions that add, change and remove ppx_minidebug's markers, as in `let%debug_sexp f x = …`.
import type { Mode } from '../../common/model/site';
import { setLevelAction, type ActionResult, type AvailableAction } from '../code-actions';
import { deletion, insertion } from '../text-edits';
import { parseMarker, type OcamlMarker } from './marker';
import { ancestors, childOfType, extensionNameOf, innermostFunction, titleOf } from './syntax';
import type { Node } from './syntax';

const MODES: Mode[] = ['debug', 'track', 'diagn'];

/** The extensions that compile only inside a marked definition. */
const NEEDS_MARKER = /^(log|debug_(no)?trace)/;

/**
 * The actions are for the innermost `let` that is marked or defines a function, or else for the
 * outermost `let`. `nodesAtCursor` go from the innermost to the root.
 */
export function markerActions(nodesAtCursor: Node[]): AvailableAction[] {
  const definitions = nodesAtCursor.filter(
    (node) => node.type === 'value_definition' && node.firstChild?.type === 'let',
  );
  const functionDefinition = innermostFunction(nodesAtCursor)?.parent;
  const definition =
    definitions.find((node) => isMarked(node) || functionDefinition?.equals(node)) ??
    definitions.at(-1);
  if (!definition) return [];
  const name = titleOf(childOfType(definition, 'let_binding'));
  const marker = parseMarker(extensionNameOf(definition));
  return marker ? changeActions(definition, name, marker) : addActions(definition, name);
}

function isMarked(definition: Node): boolean {
  return parseMarker(extensionNameOf(definition)) !== undefined;
}

function addActions(definition: Node, name: string): AvailableAction[] {
  const otherExtension = childOfType(definition, 'attribute_id');
  const addMarker = (mode: Mode): ActionResult =>
    otherExtension
      ? { whyNot: `It has the extension %${otherExtension.text} already.` }
      : { edits: [insertion(definition.firstChild!.endIndex, `%${mode}_sexp`)] };
  return MODES.map((mode) => ({
    id: mode === 'debug' ? 'addMarker' : 'setMode',
    argument: mode,
    title: `Trace ${name} with %${mode}_sexp`,
    resolve: () => addMarker(mode),
  }));
}

function changeActions(definition: Node, name: string, marker: OcamlMarker): AvailableAction[] {
  const extension = childOfType(definition, 'attribute_id')!;
  const { level, suffix } = marker;
  const renameTo = (text: string): ActionResult => ({
    edits: [{ start: extension.startIndex, end: extension.endIndex, text }],
  });
  const switchModes = MODES.filter((mode) => mode !== marker.mode).map((mode): AvailableAction => ({
    id: 'setMode',
    argument: mode,
    title: `Switch ${name} to %${mode}${level}${suffix}`,
    resolve: () => renameTo(mode + level + suffix),
  }));
  return [
    ...switchModes,
    setLevelAction(name, (newLevel) => renameTo(marker.mode + newLevel + suffix)),
    {
      id: 'removeMarker',
      title: `Remove the marker of ${name}`,
      resolve: () => removeMarker(definition, extension),
    },
  ];
}

function removeMarker(definition: Node, extension: Node): ActionResult {
  const isUnderOtherMarker = ancestors(definition.parent).some(
    (node) => node.type === 'value_definition' && isMarked(node),
  );
  const hasLogs = definition
    .descendantsOfType('attribute_id')
    .some(({ text }) => NEEDS_MARKER.test(text));
  if (hasLogs && !isUnderOtherMarker) {
    return { whyNot: 'Its [%log] calls would not compile without the marker.' };
  }
  return { edits: [deletion(definition.firstChild!.endIndex, extension.endIndex)] };
}
