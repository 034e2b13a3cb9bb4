// The places in OCaml whose annotation decides whether a value is logged.
import { abbreviate } from '../../common/model/text';
import { beforeSpaces, insertion, type TextEdit } from '../text-edits';
import { isCompound, splitArrows, withoutLabel } from './hover-types';
import { childOfType, isFunction, type Node } from './syntax';

/** The type that the language server shows at an offset. */
export type TypeAt = (offset: number) => Promise<string | undefined>;

export interface OcamlSite {
  label: string;
  isAnnotated: boolean;
  /** Where the cursor means it. */
  spans: [start: number, end: number][];
  typeBy(typeAt: TypeAt): Promise<string | undefined>;
  add(type: string): TextEdit[];
  remove(): TextEdit[];
}

export function sitesIn(root: Node, text: string): OcamlSite[] {
  return root.descendantsOfType(['let_binding', 'fun_expression']).flatMap((node) => {
    if (node.hasError) return [];
    if (node.type === 'fun_expression' || childOfType(node, 'parameter'))
      return functionSites(node, text);
    // `let*` and its like take no annotation on a name, and `function` has no parameter to annotate.
    const isPlain = node.parent?.firstChild?.type === 'let' && !isFunction(node);
    return isPlain ? bindingSites(node, text) : [];
  });
}

function labelOf(node: Node): string {
  return abbreviate(node.text.replace(/\s+/g, ' '), 40);
}

function wrap(node: Node, before: string, after: string): TextEdit[] {
  return [insertion(node.startIndex, before), insertion(node.endIndex, after)];
}

/** Takes out the colon and the type of a node that has them as its own children. */
function withoutType(node: Node, text: string): TextEdit {
  const start = beforeSpaces(text, childOfType(node, ':')!.startIndex);
  const lineBreak = /\r?\n$/.exec(text.slice(Math.max(0, start - 2), start))?.[0] ?? '';
  return {
    start: start - lineBreak.length,
    end: node.childForFieldName('type')!.endIndex,
    text: '',
  };
}

/** `(x : t)` becomes `x`, and `(x, y : t)` keeps its parentheses. */
function withoutConstraint(typed: Node, text: string): TextEdit[] {
  const inner = typed.childForFieldName('pattern')!;
  const isAtom = /^(value_(pattern|name)|(parenthesized|record|list|array)_pattern)$/.test(
    inner.type,
  );
  return isAtom
    ? [{ start: typed.startIndex, end: typed.endIndex, text: inner.text }]
    : [withoutType(typed, text)];
}

function bindingSites(binding: Node, text: string): OcamlSite[] {
  const pattern = binding.childForFieldName('pattern')!;
  const type = binding.childForFieldName('type');
  if (childOfType(binding, ':>') || !binding.childForFieldName('body')) return [];
  if (pattern.type !== 'value_name' && !type) return variableSites(pattern, 'value_name', text);
  const keyword = binding.previousSibling?.startIndex ?? binding.startIndex;
  return [
    {
      label: labelOf(pattern),
      isAnnotated: type !== null,
      spans: [[keyword, (type ?? pattern).endIndex]],
      typeBy: (typeAt) => typeAt(pattern.startIndex),
      add: (written) => [insertion(pattern.endIndex, ` : ${written}`)],
      remove: () => [withoutType(binding, text)],
    },
  ];
}

/** The names in a pattern, each annotated where it stands. */
function variableSites(pattern: Node, kind: string, text: string): OcamlSite[] {
  const isWhole = pattern.type === 'typed_pattern';
  const names = isWhole ? [pattern.childForFieldName('pattern')!] : pattern.descendantsOfType(kind);
  return names
    .filter((name) => !name.text.startsWith('_') && name.previousSibling?.type !== 'as')
    .map((name) => {
      const typed = name.parent!.type === 'typed_pattern' ? name.parent! : undefined;
      return {
        label: labelOf(name),
        isAnnotated: typed !== undefined,
        spans: [[(typed ?? name).startIndex, (typed ?? name).endIndex]],
        typeBy: (typeAt) => typeAt(name.startIndex),
        add: (type) => wrap(name, '(', ` : ${type})`),
        remove: () => withoutConstraint(typed!, text),
      };
    });
}

/** A named function's own type gives those of its parameters and its result. */
function functionSites(fn: Node, text: string): OcamlSite[] {
  const isBound = fn.parent?.type === 'let_binding' && !childOfType(fn.parent, 'parameter');
  const name = (fn.type === 'let_binding' ? fn : isBound ? fn.parent : null)?.childForFieldName(
    'pattern',
  );
  const parameters = fn.children.filter(({ type }) => type === 'parameter');
  const partsBy = async (typeAt: TypeAt): Promise<string[] | undefined> => {
    const parts = splitArrows((await typeAt((name ?? fn).startIndex)) ?? '');
    return parts.length > parameters.length ? parts : undefined;
  };
  const sites = parameters.flatMap((parameter, i) => {
    const pattern = parameter.childForFieldName('pattern');
    if (!pattern || pattern.type === 'unit' || pattern.text.startsWith('_')) return [];
    const isNamed = pattern.type === 'value_pattern' || pattern.type === 'typed_pattern';
    const hasTypeInside = pattern.descendantsOfType('typed_pattern').length > 0;
    if (!isNamed && (!name || hasTypeInside)) return variableSites(pattern, 'value_pattern', text);
    const typeBy = async (typeAt: TypeAt): Promise<string | undefined> => {
      const part = name && (await partsBy(typeAt))?.[i];
      if (!part) return isNamed ? typeAt(pattern.startIndex) : undefined;
      const type = withoutLabel(part);
      const isOption = parameter.text.startsWith('?') && !parameter.childForFieldName('default');
      return isOption ? `${isCompound(type) ? `(${type})` : type} option` : type;
    };
    return { ...parameterSite(parameter, pattern, text), typeBy };
  });
  const last = fn.children.findLast(({ type }) => type === 'parameter' || type === 'abstract_type');
  if (!last || childOfType(fn, ':>')) return sites;

  const type = fn.childForFieldName('type');
  const head = name ?? fn.firstChild!;
  const result: OcamlSite = {
    label: `the result of ${name ? labelOf(name) : 'this function'}`,
    isAnnotated: type !== null,
    spans: [
      [head.startIndex, head.endIndex],
      [last.endIndex, fn.childForFieldName('body')!.previousSibling!.endIndex],
    ],
    async typeBy(typeAt) {
      const parts = await partsBy(typeAt);
      if (parts) return parts.slice(parameters.length).join(' -> ');
      // The body's last word, if the body is one name, would do; of anything longer it would not.
      const body = fn.childForFieldName('body')!;
      return body.type === 'value_path' ? typeAt(body.endIndex - 1) : undefined;
    },
    add: (written) => {
      const needsParentheses = fn.type === 'fun_expression' && isCompound(written);
      return [insertion(last.endIndex, ` : ${needsParentheses ? `(${written})` : written}`)];
    },
    remove: () => [withoutType(fn, text)],
  };
  return [...sites, result];
}

function parameterSite(parameter: Node, pattern: Node, text: string): Omit<OcamlSite, 'typeBy'> {
  const isTyped = pattern.type === 'typed_pattern';
  const hasOwnType = parameter.childForFieldName('type') !== null;
  const name = isTyped ? pattern.childForFieldName('pattern')! : pattern;
  const [opening, closing] = [childOfType(parameter, '('), childOfType(parameter, ')')];
  return {
    label: labelOf(name),
    isAnnotated: isTyped || hasOwnType,
    spans: [[parameter.startIndex, parameter.endIndex]],
    add: (type) =>
      opening ? [insertion(pattern.endIndex, ` : ${type}`)] : wrap(pattern, '(', ` : ${type})`),
    remove() {
      if (isTyped) return withoutConstraint(pattern, text);
      const end = parameter.childForFieldName('type')!.endIndex;
      const keepsParentheses =
        parameter.childForFieldName('default') || name.type !== 'value_pattern';
      if (keepsParentheses) return [{ start: pattern.endIndex, end, text: '' }];
      return [{ start: opening!.startIndex, end: closing!.endIndex, text: name.text }];
    },
  };
}
