// The editor's code actions, in a form that does not depend on the language or on VS Code.
//
// The editor sends an `ActionRequest` twice: first to list the actions at the cursor, and again
// when the user has chosen one whose edits were too slow to work out for the list. Each language
// finds its `AvailableAction`s by parsing alone, and `resolveActions` turns them into the reply.
import { MAX_LEVEL } from '../common/model/site';
import type { TextEdit } from './text-edits';

/** Each action is also the command `typetrace.<id>`. */
export const ACTION_IDS = [
  'addType',
  'addFunctionTypes',
  'addSelectionTypes',
  'removeType',
  'removeFunctionTypes',
  'removeSelectionTypes',
  'addMarker',
  'removeMarker',
  'setMode',
  'setLevel',
  'toggleSkip',
  'fixMarker',
  'logExpression',
  'removeTracing',
] as const;

export type ActionId = (typeof ACTION_IDS)[number];

/** Identifies one action. */
export interface ActionChoice {
  id: ActionId;
  /** Tells apart the actions that share an id. It is a mode or a level, for example. */
  argument?: string;
}

export interface ActionRequest {
  path: string;
  text: string;
  /** The selection, as offsets. */
  start: number;
  end: number;
  /** Asks for the edits of this one action, however slow that is. Without it, all are listed. */
  chosen?: ActionChoice;
}

/** With neither `edits` nor `whyNot`, the editor must ask again once the action is chosen. */
export interface ActionResult {
  /** A more precise title than the action had before its edits were known. */
  title?: string;
  edits?: TextEdit[];
  /** Why the action cannot be done. */
  whyNot?: string;
  /** A message to show after the edits have been made. */
  note?: string;
}

/** An action as the editor receives it. */
export interface ResolvedAction extends ActionChoice, ActionResult {
  title: string;
}

/** An action that applies at the cursor, and whose edits have not been worked out yet. */
export interface AvailableAction extends ActionChoice {
  title: string;
  /** The action is resolved only once it is chosen, because it is slow or needs an argument. */
  isDeferred?: boolean;
  resolve(argument?: string): ActionResult | Promise<ActionResult>;
}

/** Resolves the chosen action or, for a list, all the actions that are not deferred. */
export async function resolveActions(
  actions: AvailableAction[],
  chosen?: ActionChoice,
): Promise<ResolvedAction[]> {
  const wanted = chosen ? actions.filter((action) => matches(action, chosen)).slice(0, 1) : actions;
  const resolved: ResolvedAction[] = [];
  for (const action of wanted) {
    const { id, argument, title, isDeferred } = action;
    const result = isDeferred && !chosen ? {} : await action.resolve(chosen?.argument);
    resolved.push({ id, argument, title, ...result });
  }
  return resolved;
}

/** The arguments must be equal only if both sides have one. */
function matches(action: ActionChoice, chosen: ActionChoice): boolean {
  if (action.id !== chosen.id) return false;
  const { argument } = action;
  return argument === undefined || argument === (chosen.argument ?? argument);
}

/** The action that asks the user for a level. `subject` names the marker in its title. */
export function setLevelAction(
  subject: string,
  setLevel: (level: string) => ActionResult,
): AvailableAction {
  return {
    id: 'setLevel',
    title: `Change the level of ${subject}…`,
    isDeferred: true,
    resolve: (level = '') =>
      /^[1-9]$/.test(level) ? setLevel(level) : { whyNot: `A level is from 1 to ${MAX_LEVEL}.` },
  };
}
