// Finds the variables, parameters and results in OCaml code that can have a type annotation.
// ppx_minidebug logs a value only if it has one.
import { beforeSpaces, deletion, insertion, type TextEdit } from '../text-edits';
import { isCompound, splitArrows, withoutLabel } from './hover-types';
import { bindingOfFun, childOfType, isFunction, labelOf, type Node } from './syntax';

/** Gives the type that the language server shows at an offset. */
export type TypeAt = (offset: number) => Promise<string | undefined>;

export interface OcamlTarget {
  /** What an action's title calls the target. */
  label: string;
  isAnnotated: boolean;
  /** A cursor in any of these ranges is on the target. A selection must reach the last of them. */
  ranges: [start: number, end: number][];
  findType(typeAt: TypeAt): Promise<string | undefined>;
  add(type: string): TextEdit[];
  remove(): TextEdit[];
}

/** The patterns that need no parentheses around them. */
const ATOMIC_PATTERN = /^(value_(pattern|name)|(parenthesized|record|list|array)_pattern)$/;

export function targetsIn(root: Node, text: string): OcamlTarget[] {
  return root.descendantsOfType(['let_binding', 'fun_expression']).flatMap((node) => {
    if (node.hasError) return [];
    if (node.type === 'fun_expression' || childOfType(node, 'parameter')) {
      return functionTargets(node, text);
    }
    // `let*` and its kin allow no annotation on a name, and `function` has no parameter to
    // annotate.
    const isPlainLet = node.parent?.firstChild?.type === 'let' && !isFunction(node);
    return isPlainLet ? bindingTargets(node, text) : [];
  });
}

/** `let x = …` becomes `let x : t = …`. */
function bindingTargets(binding: Node, text: string): OcamlTarget[] {
  const pattern = binding.childForFieldName('pattern')!;
  const annotation = binding.childForFieldName('type');
  if (hasCoercion(binding) || !binding.childForFieldName('body')) return [];
  if (pattern.type !== 'value_name' && !annotation)
    return patternTargets(pattern, 'value_name', text);
  const keywordStart = binding.previousSibling?.startIndex ?? binding.startIndex;
  const target: OcamlTarget = {
    label: labelOf(pattern),
    isAnnotated: annotation !== null,
    ranges: [[keywordStart, (annotation ?? pattern).endIndex]],
    findType: (typeAt) => typeAt(pattern.startIndex),
    add: (type) => [insertion(pattern.endIndex, ` : ${type}`)],
    remove: () => [removeAnnotation(binding, text)],
  };
  return [target];
}

/** Each name in a pattern is annotated in place: `a, b` becomes `(a : t), (b : u)`. */
function patternTargets(
  pattern: Node,
  nameType: 'value_name' | 'value_pattern',
  text: string,
): OcamlTarget[] {
  const names =
    pattern.type === 'typed_pattern'
      ? [pattern.childForFieldName('pattern')!]
      : pattern.descendantsOfType(nameType);
  return names
    .filter((name) => !name.text.startsWith('_') && name.previousSibling?.type !== 'as')
    .map((name) => {
      const typed = name.parent!.type === 'typed_pattern' ? name.parent! : undefined;
      const whole = typed ?? name;
      return {
        label: labelOf(name),
        isAnnotated: typed !== undefined,
        ranges: [[whole.startIndex, whole.endIndex]],
        findType: (typeAt) => typeAt(name.startIndex),
        add: (type) => annotateInParentheses(name, type),
        remove: () => untypePattern(typed!, text),
      };
    });
}

/** `fn` is a `fun` expression, or a binding with parameters. */
function functionTargets(fn: Node, text: string): OcamlTarget[] {
  const name = nameOf(fn);
  const targets = parametersOf(fn).flatMap((parameter, index) => {
    const pattern = parameter.childForFieldName('pattern');
    if (!pattern || pattern.type === 'unit' || pattern.text.startsWith('_')) return [];
    const isSimple = pattern.type === 'value_pattern' || pattern.type === 'typed_pattern';
    const hasTypeInside = pattern.descendantsOfType('typed_pattern').length > 0;
    // The type of a whole pattern can only come from the signature of a named function.
    if (!isSimple && (!name || hasTypeInside))
      return patternTargets(pattern, 'value_pattern', text);
    const findType = async (typeAt: TypeAt): Promise<string | undefined> => {
      const part = name && (await signatureOf(fn, typeAt))?.[index];
      if (part) return parameterType(parameter, part);
      return isSimple ? typeAt(pattern.startIndex) : undefined;
    };
    return { ...parameterTarget(parameter, pattern, text), findType };
  });
  const result = resultTarget(fn, text);
  return result ? [...targets, result] : targets;
}

/** Inside the function, an optional parameter `?o:t` with no default has the type `t option`. */
function parameterType(parameter: Node, partOfSignature: string): string {
  const type = withoutLabel(partOfSignature);
  const isOption = parameter.text.startsWith('?') && !parameter.childForFieldName('default');
  if (!isOption) return type;
  return isCompound(type) ? `(${type}) option` : `${type} option`;
}

function parameterTarget(
  parameter: Node,
  pattern: Node,
  text: string,
): Omit<OcamlTarget, 'findType'> {
  // In `(x : t)` the type belongs to the pattern. In `~(x : t)` it belongs to the parameter.
  const isTypedPattern = pattern.type === 'typed_pattern';
  const annotation = parameter.childForFieldName('type');
  const name = isTypedPattern ? pattern.childForFieldName('pattern')! : pattern;
  const opening = childOfType(parameter, '(');
  const closing = childOfType(parameter, ')');
  return {
    label: labelOf(name),
    isAnnotated: isTypedPattern || annotation !== null,
    ranges: [[parameter.startIndex, parameter.endIndex]],
    add: (type) =>
      opening ? [insertion(pattern.endIndex, ` : ${type}`)] : annotateInParentheses(pattern, type),
    remove() {
      if (isTypedPattern) return untypePattern(pattern, text);
      const keepsParentheses =
        parameter.childForFieldName('default') || name.type !== 'value_pattern';
      if (keepsParentheses) return [deletion(pattern.endIndex, annotation!.endIndex)];
      return [{ start: opening!.startIndex, end: closing!.endIndex, text: name.text }];
    },
  };
}

/** `let f x = …` becomes `let f x : t = …`. */
function resultTarget(fn: Node, text: string): OcamlTarget | undefined {
  const lastParameter = fn.children.findLast(
    ({ type }) => type === 'parameter' || type === 'abstract_type',
  );
  if (!lastParameter || hasCoercion(fn)) return undefined;
  const name = nameOf(fn);
  const nameOrKeyword = name ?? fn.firstChild!;
  const body = fn.childForFieldName('body')!;
  return {
    label: `the result of ${name ? labelOf(name) : 'this function'}`,
    isAnnotated: fn.childForFieldName('type') !== null,
    ranges: [
      [nameOrKeyword.startIndex, nameOrKeyword.endIndex],
      [lastParameter.endIndex, body.previousSibling!.endIndex],
    ],
    async findType(typeAt) {
      const signature = await signatureOf(fn, typeAt);
      if (signature) return signature.slice(parametersOf(fn).length).join(' -> ');
      // A hover gives the type of one word, which is the body's type only if the body is one name.
      return body.type === 'value_path' ? typeAt(body.endIndex - 1) : undefined;
    },
    add(type) {
      const needsParentheses = fn.type === 'fun_expression' && isCompound(type);
      return [insertion(lastParameter.endIndex, ` : ${needsParentheses ? `(${type})` : type}`)];
    },
    remove: () => [removeAnnotation(fn, text)],
  };
}

/**
 * The function's type, split at its arrows, if there is a part for each parameter and the result.
 */
async function signatureOf(fn: Node, typeAt: TypeAt): Promise<string[] | undefined> {
  const type = await typeAt((nameOf(fn) ?? fn).startIndex);
  const parts = splitArrows(type ?? '');
  return parts.length > parametersOf(fn).length ? parts : undefined;
}

function nameOf(fn: Node): Node | undefined {
  const binding = fn.type === 'let_binding' ? fn : bindingOfFun(fn);
  return binding?.childForFieldName('pattern') ?? undefined;
}

function parametersOf(fn: Node): Node[] {
  return fn.children.filter(({ type }) => type === 'parameter');
}

function hasCoercion(node: Node): boolean {
  return childOfType(node, ':>') !== undefined;
}

function annotateInParentheses(pattern: Node, type: string): TextEdit[] {
  return [insertion(pattern.startIndex, '('), insertion(pattern.endIndex, ` : ${type})`)];
}

/** Deletes the colon and the type among a node's children, and a line break just before them. */
function removeAnnotation(node: Node, text: string): TextEdit {
  const start = beforeSpaces(text, childOfType(node, ':')!.startIndex);
  const lineBreak = /\r?\n$/.exec(text.slice(Math.max(0, start - 2), start))?.[0] ?? '';
  return deletion(start - lineBreak.length, node.childForFieldName('type')!.endIndex);
}

/** `(x : t)` becomes `x`, but `(x, y : t)` keeps its parentheses. */
function untypePattern(typed: Node, text: string): TextEdit[] {
  const inner = typed.childForFieldName('pattern')!;
  if (!ATOMIC_PATTERN.test(inner.type)) return [removeAnnotation(typed, text)];
  return [{ start: typed.startIndex, end: typed.endIndex, text: inner.text }];
}
