// The marked functions of an OCaml file, and the branches that `%track` records.
import type { SiteRecord } from '../../common/model/site';
import { parseMarker, type OcamlMarker } from './marker';
import { ancestors, childOfType, isFunction, rangeOf, withTree, type Node } from './syntax';

const KINDS = ['let_binding', 'fun_expression', 'match_case', 'then_clause', 'else_clause'];

export function ocamlSites(text: string): Promise<SiteRecord[]> {
  return withTree(text, (root) =>
    root.descendantsOfType(KINDS).flatMap((node): SiteRecord | [] => {
      const marker = markerOver(node);
      if (!marker) return [];
      const common = { mode: marker.mode, level: Number(marker.level) || 1 };
      if (node.type === 'let_binding') {
        const name = node.childForFieldName('pattern')?.text ?? '';
        return isFunction(node) ? { ...common, ...rangeOf(node), kind: 'function', name } : [];
      }
      if (node.type === 'fun_expression') {
        const isBound =
          node.parent?.type === 'let_binding' && !childOfType(node.parent, 'parameter');
        return isBound
          ? []
          : { ...common, ...rangeOf(node), kind: 'function', name: '(anonymous)' };
      }
      // The cases of `function` are calls of their own, and those of `try` are not logged.
      const isLogged = node.type !== 'match_case' || node.parent?.type === 'match_expression';
      if (marker.mode !== 'track' || !isLogged) return [];
      const body = node.type === 'match_case' ? node : (node.lastNamedChild ?? node);
      return { ...common, ...rangeOf(body), kind: 'branch', name: node.type };
    }),
  );
}

function markerOver(node: Node): OcamlMarker | undefined {
  const names = ancestors(node).map((one) => childOfType(one, 'attribute_id')?.text ?? '');
  const nearest = names.find((name) => name === 'debug_notrace' || parseMarker(name));
  return parseMarker(nearest ?? '');
}
