// What the editor can ask of a language, and gets back.
import { plural } from '../common/model/text';
import type { TextEdit } from './text-edits';

/** Each is also the command `typetrace.<id>`. */
export const ACTION_IDS = [
  ...(['addType', 'addFunctionTypes', 'addSelectionTypes'] as const),
  ...(['removeType', 'removeFunctionTypes', 'removeSelectionTypes'] as const),
  ...(['addMarker', 'removeMarker', 'setMode', 'setLevel', 'toggleSkip', 'fixMarker'] as const),
  ...(['logExpression', 'removeTracing'] as const),
];

export type ActionId = (typeof ACTION_IDS)[number];

export interface Choice {
  id: ActionId;
  /** Tells apart the actions that share an id: a mode, a level. */
  argument?: string;
}

export interface ActionRequest {
  path: string;
  text: string;
  /** The selection, as offsets. */
  start: number;
  end: number;
  /** Work out the one that was chosen, whatever it costs. Without this, all are listed. */
  chosen?: Choice;
}

/** With neither `edits` nor `whyNot`, it is worked out only once it is chosen. */
export interface Offer extends Choice {
  title: string;
  edits?: TextEdit[];
  whyNot?: string;
  /** To tell the user after the edit. */
  note?: string;
}

export interface Candidate extends Choice {
  title: string;
  /** Too slow to work out for a list, or in need of an argument. */
  isDeferred?: boolean;
  make(argument?: string): Partial<Offer> | Promise<Partial<Offer>>;
}

export async function offersOf(candidates: Candidate[], chosen?: Choice): Promise<Offer[]> {
  const isChosen = ({ id, argument }: Choice): boolean =>
    id === chosen?.id && (argument ?? chosen.argument) === (chosen.argument ?? argument);
  const offers: Offer[] = [];
  for (const candidate of chosen ? candidates.filter(isChosen).slice(0, 1) : candidates) {
    const { id, argument, title, isDeferred } = candidate;
    const made = isDeferred && !chosen ? {} : await candidate.make(chosen?.argument);
    offers.push({ id, argument, title, ...made });
  }
  return offers;
}

export interface Refusal {
  name: string;
  reason: string;
}

/** The outcome of an action on `total` sites, some of which may have been left as they were. */
export function partly(edits: TextEdit[], total: number, refusals: Refusal[]): Partial<Offer> {
  const [first] = refusals;
  if (!first) return { edits };
  if (total === 1) return { whyNot: first.reason };
  const names = refusals.slice(0, 5).map(({ name }) => name);
  const listed = names.join(', ') + (refusals.length > names.length ? ', …' : '');
  const note =
    `${refusals.length} of ${plural(total, 'place')} could not be changed (${listed}). ` +
    `For ${first.name}: ${first.reason}`;
  return refusals.length === total ? { whyNot: note } : { edits, note };
}

/** The four actions on many sites, for those of them that have something to do. */
export function bulkCandidates<Site extends { isAnnotated: boolean }>(
  groups: { selection: Site[]; fn?: { name: string; sites: Site[] } },
  change: (sites: Site[], adds: boolean) => ReturnType<Candidate['make']>,
): Candidate[] {
  const { selection, fn = { name: '', sites: [] } } = groups;
  const all: [ActionId, string, Site[], boolean][] = [
    ['addSelectionTypes', 'Add types to the selection', selection, true],
    ['removeSelectionTypes', 'Remove the types in the selection', selection, false],
    ['addFunctionTypes', `Add types to all of ${fn.name}`, fn.sites, true],
    ['removeFunctionTypes', `Remove all types from ${fn.name}`, fn.sites, false],
  ];
  return all.flatMap(([id, title, sites, adds]) => {
    const wanted = sites.filter(({ isAnnotated }) => isAnnotated !== adds);
    return wanted.length ? { id, title, isDeferred: true, make: () => change(wanted, adds) } : [];
  });
}
