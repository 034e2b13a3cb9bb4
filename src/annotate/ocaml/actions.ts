// All that can be done at a place in OCaml.
import { MAX_LEVEL, type Mode } from '../../common/model/site';
import { abbreviate } from '../../common/model/text';
import { bulkCandidates, offersOf, partly } from '../offers';
import type { ActionRequest, Candidate, Offer, Refusal } from '../offers';
import { insertion, joined, type TextEdit } from '../text-edits';
import { asAnnotation } from './hover-types';
import { parseMarker } from './marker';
import { sitesIn, type OcamlSite, type TypeAt } from './type-targets';
import { ancestors, childOfType, isFunction, withTree, type Node } from './syntax';

const MODES: Mode[] = ['debug', 'track', 'diagn'];
const NO_TYPE =
  'No OCaml language server gave its type. Install the OCaml Platform extension and ' +
  'ocaml-lsp-server, and build the project once.';

export function ocamlOffers(request: ActionRequest, typeAt: TypeAt): Promise<Offer[]> {
  const known = new Map<number, ReturnType<TypeAt>>();
  const once: TypeAt = (offset) =>
    known.get(offset) ?? known.set(offset, typeAt(offset)).get(offset)!;
  return withTree(request.text, (root) => {
    const around = ancestors(root.descendantForIndex(request.start));
    const candidates = [
      ...typeCandidates(root, around, request, once),
      ...markerCandidates(around),
    ];
    return offersOf(candidates, request.chosen);
  });
}

function typeCandidates(
  root: Node,
  around: Node[],
  { text, start, end, chosen }: ActionRequest,
  typeAt: TypeAt,
): Candidate[] {
  const sites = sitesIn(root, text);
  const siteAt = (offset: number): OcamlSite | undefined =>
    sites.find(({ spans }) => spans.some(([from, to]) => from <= offset && offset < to)) ??
    sites.find(({ spans }) => spans.some(([, to]) => offset === to));
  const between = (from: number, to: number): OcamlSite[] =>
    sites.filter(({ spans }) => spans.at(-1)![0] < to && from < spans.at(-1)![1]);
  const change = async (some: OcamlSite[], adds: boolean): Promise<Partial<Offer>> => {
    const [edits, refusals]: [TextEdit[], Refusal[]] = [[], []];
    let title: Partial<Offer> = {};
    for (const site of some) {
      const type = adds ? await site.typeBy(typeAt) : undefined;
      const written = type ? asAnnotation(type) : { whyNot: NO_TYPE };
      if (!adds) edits.push(...site.remove());
      else if ('whyNot' in written) refusals.push({ name: site.label, reason: written.whyNot });
      else {
        edits.push(...site.add(written.type));
        title = { title: `Add type annotation to ${site.label}: ${abbreviate(written.type, 60)}` };
      }
    }
    return { ...(some.length === 1 && title), ...partly(joined(edits), some.length, refusals) };
  };

  const site = siteAt(start);
  const isOnOne = site && siteAt(end) === site;
  const fn = functionIn(around);
  const groups = {
    selection: start < end && (chosen || !isOnOne) ? between(start, end) : [],
    fn: fn && { name: nameOf(fn), sites: between(fn.startIndex, fn.endIndex) },
  };
  const bulk = bulkCandidates(groups, change);
  if (!isOnOne) return bulk;
  const { isAnnotated, label } = site;
  const title = `${isAnnotated ? 'Remove the type annotation of' : 'Add type annotation to'} ${label}`;
  return [
    { id: isAnnotated ? 'removeType' : 'addType', title, make: () => change([site], !isAnnotated) },
    ...bulk,
  ];
}

/** The binding of the innermost function; on the keyword `let`, the one that it starts. */
function functionIn(around: Node[]): Node | undefined {
  return around
    .map((node) => (node.type === 'value_definition' ? childOfType(node, 'let_binding') : node))
    .find((node) => node?.type === 'let_binding' && isFunction(node));
}

function nameOf(binding: Node | undefined): string {
  return abbreviate(binding?.childForFieldName('pattern')?.text ?? 'this definition', 40);
}

function markerCandidates(around: Node[]): Candidate[] {
  const definitions = around.filter(
    (node) => node.type === 'value_definition' && node.firstChild?.type === 'let',
  );
  const isMarked = (node: Node): boolean =>
    !!parseMarker(childOfType(node, 'attribute_id')?.text ?? '');
  const fn = functionIn(around)?.parent;
  const definition =
    definitions.find((one) => isMarked(one) || fn?.equals(one)) ?? definitions.at(-1);
  if (!definition) return [];
  const name = nameOf(childOfType(definition, 'let_binding'));
  const id = childOfType(definition, 'attribute_id');
  const marker = parseMarker(id?.text ?? '');
  if (!id || !marker) {
    const mark = (mode: Mode): Partial<Offer> =>
      id
        ? { whyNot: `It has the extension %${id.text} already.` }
        : { edits: [insertion(definition.firstChild!.endIndex, `%${mode}_sexp`)] };
    return MODES.map((mode) => ({
      id: mode === 'debug' ? 'addMarker' : 'setMode',
      argument: mode,
      title: `Trace ${name} with %${mode}_sexp`,
      make: () => mark(mode),
    }));
  }

  const rename = (to: string): Partial<Offer> => ({
    edits: [{ start: id.startIndex, end: id.endIndex, text: to }],
  });
  const { level, ending } = marker;
  const modes = MODES.filter((mode) => mode !== marker.mode).map((mode): Candidate => ({
    id: 'setMode',
    argument: mode,
    title: `Switch ${name} to %${mode}${level}${ending}`,
    make: () => rename(mode + level + ending),
  }));
  const setLevel = (to = ''): Partial<Offer> =>
    /^[1-9]$/.test(to)
      ? rename(marker.mode + to + ending)
      : { whyNot: `A level is from 1 to ${MAX_LEVEL}.` };
  const unmark = (): Partial<Offer> => {
    const isInsideAnother = ancestors(definition.parent).some(
      (node) => node.type === 'value_definition' && isMarked(node),
    );
    const hasLogs = definition
      .descendantsOfType('attribute_id')
      .some(({ text }) => /^(log|debug_(no)?trace)/.test(text));
    if (hasLogs && !isInsideAnother)
      return { whyNot: 'Its [%log] calls would not compile without the marker.' };
    return { edits: [{ start: definition.firstChild!.endIndex, end: id.endIndex, text: '' }] };
  };
  return [
    ...modes,
    { id: 'setLevel', title: `Change the level of ${name}…`, isDeferred: true, make: setLevel },
    { id: 'removeMarker', title: `Remove the marker of ${name}`, make: unmark },
  ];
}
