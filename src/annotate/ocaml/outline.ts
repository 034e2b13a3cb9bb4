// Lists the sites of an OCaml file: its marked functions, and the branches that `%track` records.
import { ANONYMOUS_NAME, type SiteRecord } from '../../common/model/site';
import { parseMarker, type OcamlMarker } from './marker';
import { ancestors, bindingOfFun, extensionNameOf, isFunction, rangeOf, withTree } from './syntax';
import type { Node } from './syntax';

const NODE_TYPES = ['let_binding', 'fun_expression', 'match_case', 'then_clause', 'else_clause'];

export function ocamlSites(text: string): Promise<SiteRecord[]> {
  return withTree(text, (root) =>
    root.descendantsOfType(NODE_TYPES).flatMap((node) => siteOf(node) ?? []),
  );
}

function siteOf(node: Node): SiteRecord | undefined {
  const marker = activeMarker(node);
  if (!marker) return undefined;
  const settings = { mode: marker.mode, level: Number(marker.level) || 1 };
  if (node.type === 'let_binding') {
    if (!isFunction(node)) return undefined;
    const name = node.childForFieldName('pattern')?.text ?? '';
    return { ...settings, ...rangeOf(node), kind: 'function', name };
  }
  if (node.type === 'fun_expression') {
    // The site of `let f = fun x -> …` is its binding.
    if (bindingOfFun(node)) return undefined;
    return { ...settings, ...rangeOf(node), kind: 'function', name: ANONYMOUS_NAME };
  }
  // The cases of `function` are logged as calls, and those of `try` are not logged at all.
  const isBranch = node.type !== 'match_case' || node.parent?.type === 'match_expression';
  if (marker.mode !== 'track' || !isBranch) return undefined;
  const body = node.type === 'match_case' ? node : (node.lastNamedChild ?? node);
  return { ...settings, ...rangeOf(body), kind: 'branch', name: node.type };
}

/** The innermost marker around `node`, unless a `%debug_notrace` inside that switches it off. */
function activeMarker(node: Node): OcamlMarker | undefined {
  const names = ancestors(node).map(extensionNameOf);
  const innermost = names.find((name) => name === 'debug_notrace' || parseMarker(name));
  return parseMarker(innermost ?? '');
}
