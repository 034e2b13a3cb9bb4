// The names that the source gives to a value, so that the runtime can tell whether it is a secret.
// In `const p = user.password`, the value of `p` is also called `user.password`.
//
// Which names are secret depends on a setting of the run, so none is left out here.
import ts from 'typescript';
import { scrubText } from '../../../common/secrets/scrub';
import { Secrecy, secrecyOfName, secretWords } from '../../../common/secrets/secret-names';
import { descendants, isAssignment, isWrapper, unwrap, type FunctionNode } from './nodes';

/** Generated code can nest very deeply, and a name that far down says little about the value. */
const MAX_DEPTH = 12;

const DEFAULT_WORDS = secretWords(true);

const LITERAL_NAME = /^[\w./#$-]{1,64}$/;
/** One word, or the last word before a colon or an equals sign. */
const LABEL = /^([\w-]{1,64}) ?$|([\w-]{1,64}) ?[:=] ?$/;
/** These tell something about a value without giving it away. */
const MEASURE = /^(length|size|byteLength)$/;
/** Methods that return their receiver in another form, or a part of it. */
const CONVERTING_METHOD =
  /^(trim\w*|toString|to\w+Case|normalize|slice|substr(ing)?|replace(All)?|split|join|concat|at|get|find|filter|shift|pop|values|entries)$/;
/** Functions that do so with their first argument. */
const CONVERTING_FUNCTION =
  /^(String|Number|atob|btoa|(en|de)codeURIComponent|structuredClone|(Buffer|Array)\.from|JSON\.(parse|stringify)|Object\.(values|entries))$/;
/** Functions that return what they, or their first argument, are named after. */
const GETTER = /^(get|read|load|fetch|generate|header|param|env)(?![a-z])|Env$/;
/** `getUserByPassword` returns a user. */
const QUALIFIER = /(?<=[a-z])(By|For|From|With)[A-Z].*/;
/** Methods that pass each element of their receiver to a callback. */
const ITERATING_METHOD = /^(forEach|map|flatMap|filter|find\w*|some|every)$/;

/** Literal text, or an expression whose value is put between such texts. */
type StringPart = string | ts.Expression;

const FALLBACK_OPERATORS = [ts.SyntaxKind.QuestionQuestionToken, ts.SyntaxKind.BarBarToken];

/**
 * The names of what an expression evaluates to: `['req.headers.authorization']` for
 * `req.headers.get('authorization')?.trim()`. An element of a list has the name of the list.
 */
export function namesReadBy(expression: ts.Expression | undefined, depth = 0): string[] {
  if (!expression || depth > MAX_DEPTH) return [];
  const namesOf = (inner: ts.Expression | undefined): string[] => namesReadBy(inner, depth + 1);
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return node.text === 'undefined' ? [] : [node.text];
  if (ts.isPropertyAccessExpression(node)) return member(namesOf(node.expression), node.name.text);
  if (ts.isElementAccessExpression(node)) {
    return member(namesOf(node.expression), literalName(node.argumentExpression));
  }
  if (ts.isAwaitExpression(node) || ts.isSpreadElement(node)) return namesOf(node.expression);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(namesOf);
  if (ts.isCallExpression(node)) return namesOfResult(node, namesOf);
  if (ts.isLiteralExpression(node)) return [];
  if (ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node)) {
    // Only the last step counts, so that `{ isSecure: cookie.secure }` is not hidden whole.
    return unlabelledItems(node)
      .flatMap(namesOf)
      .map((name) => name.slice(name.lastIndexOf('.') + 1));
  }
  const parts = partsOfString(node);
  if (parts) return exposedParts(parts).flatMap(namesOf);
  if (!ts.isBinaryExpression(node)) return [];
  const { left, right, operatorToken } = node;
  if (operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken) return namesOf(right);
  const isEither = FALLBACK_OPERATORS.includes(operatorToken.kind) || isAssignment(node);
  return isEither ? [left, right].flatMap(namesOf) : [];
}

/** The names of a log's argument. In `log('password:', p)`, the argument before it gives one. */
export function namesOfArgument(argument: ts.Expression): string[] {
  const { parent } = argument;
  const args = ts.isCallExpression(parent) ? parent.arguments : undefined;
  const previous = args?.[args.indexOf(argument) - 1];
  const label = previous && ts.isStringLiteralLike(previous) ? LABEL.exec(previous.text) : null;
  return [...namesReadBy(argument), ...(label ? [label[1] ?? label[2]!] : [])];
}

/**
 * The `otherNames` for the site of `target`, which is a declared name or the target of an
 * assignment, alone or in a pattern. For the `p` in `const { password: p } = user`, they are
 * `['user.password']`.
 */
export function otherNamesOf(target: ts.Node): string[] | undefined {
  const ownName = ts.isIdentifier(target) ? target.text : undefined;
  return asOtherNames(namesGivenTo(target).filter((name) => name !== ownName));
}

/** The `otherNames` for the site of a function: the names of all that it returns. */
export function namesReturnedBy({ body }: FunctionNode): string[] | undefined {
  if (!ts.isBlock(body)) return asOtherNames(namesReadBy(body));
  const isOwnStatement = (node: ts.Node): boolean =>
    !ts.isExpression(node) && !ts.isFunctionLike(node) && !ts.isClassLike(node);
  const returns = [...descendants(body, isOwnStatement)].filter(ts.isReturnStatement);
  return asOtherNames(returns.flatMap(({ expression }) => namesReadBy(expression)));
}

/** `undefined` in place of an empty list keeps the field out of the table of sites. */
export function asOtherNames(names: string[]): string[] | undefined {
  return names.length > 0 ? [...new Set(names)] : undefined;
}

/**
 * The expressions that are put into a string, except where the text around one is enough to hide it.
 * So `postgres://ann:${password}@db` is not hidden whole, but `${user} has ${password}` is.
 */
function exposedParts(parts: StringPart[]): ts.Expression[] {
  const standIn = (index: number): string => `stand-in-${index}-for-a-value`;
  const text = parts.map((part, i) => (typeof part === 'string' ? part : standIn(i))).join('');
  const scrubbed = scrubText(text, text.length, DEFAULT_WORDS);
  const exposed = new Set(scrubbed.match(/stand-in-\d+-for-a-value/g));
  return parts.flatMap((part, i) =>
    typeof part !== 'string' && exposed.has(standIn(i)) ? [part] : [],
  );
}

/**
 * The items of a literal, except where a key or the element before is enough to hide one. So
 * `{ user, pwd: password }` is not hidden whole, but `[user, password]` is.
 */
function unlabelledItems(
  literal: ts.ArrayLiteralExpression | ts.ObjectLiteralExpression,
): ts.Expression[] {
  const hides = (label: string | undefined): boolean => label !== undefined && mayBeSecret(label);
  if (ts.isArrayLiteralExpression(literal)) {
    return literal.elements.filter((_, i, all) => !hides(literalName(all[i - 1])));
  }
  const properties = literal.properties.filter(ts.isPropertyAssignment);
  const isPair = properties.some(({ initializer }) => hides(literalName(initializer)));
  return properties
    .filter(({ name }) => !hides(keyName(name)) && !(isPair && keyName(name) === 'value'))
    .map(({ initializer }) => initializer);
}

/** Whether the name can hide a value even in a run that adds no words to the setting `redact`. */
export function mayBeSecret(name: string): boolean {
  return secrecyOfName(name, DEFAULT_WORDS) !== Secrecy.None;
}

/** The parts of a template, or of a sum that has a string literal in it. Else there are none. */
function partsOfString(node: ts.Expression): StringPart[] | undefined {
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.flatMap(({ expression, literal }) => [
      expression,
      literal.text,
    ]);
    return [node.head.text, ...spans];
  }
  const terms: ts.Expression[] = [];
  let rest = node;
  while (ts.isBinaryExpression(rest) && rest.operatorToken.kind === ts.SyntaxKind.PlusToken) {
    terms.push(rest.right);
    rest = rest.left;
  }
  const parts = [rest, ...terms.reverse()].map((term) =>
    ts.isStringLiteralLike(term) ? term.text : term,
  );
  return parts.some((part) => typeof part === 'string') ? parts : undefined;
}

function namesOfResult(
  call: ts.CallExpression,
  namesOf: (expression: ts.Expression | undefined) => string[],
): string[] {
  const callee = unwrap(call.expression);
  const [first] = call.arguments;
  const isMethod = ts.isPropertyAccessExpression(callee);
  if (!isMethod && !ts.isIdentifier(callee)) return [];
  const name = isMethod ? callee.name.text : callee.text;
  const owners = isMethod ? namesOf(callee.expression) : [];
  if (CONVERTING_FUNCTION.test([...owners, name].join('.'))) return namesOf(first);
  const key = GETTER.test(name) ? literalName(first) : undefined;
  if (isMethod && CONVERTING_METHOD.test(name)) return member(owners, key);
  if (!GETTER.test(name)) return [];
  return [name.replace(QUALIFIER, ''), ...(key ? [key] : [])];
}

function namesGivenTo(target: ts.Node): string[] {
  const { parent } = target;
  if (isWrapper(parent) || ts.isSpreadElement(parent)) return namesGivenTo(parent);
  if (ts.isVariableDeclaration(parent)) {
    return [...namesReadBy(parent.initializer), ...namesGivenTo(parent.parent)];
  }
  if (ts.isParameter(parent)) return [...namesReadBy(parent.initializer), ...namesPassedTo(parent)];
  if (ts.isForOfStatement(parent) && parent.initializer === target) {
    return namesReadBy(parent.expression);
  }
  if (ts.isBindingElement(parent)) {
    const hasKey = ts.isObjectBindingPattern(parent.parent) && !parent.dotDotDotToken;
    const key = hasKey ? keyName(parent.propertyName ?? parent.name) : undefined;
    return [...member(namesGivenTo(parent.parent), key), ...namesReadBy(parent.initializer)];
  }
  return namesAssignedTo(target);
}

/** The pattern of an assignment is parsed as a literal, and a default in it as an assignment. */
function namesAssignedTo(target: ts.Node): string[] {
  const { parent } = target;
  if (isAssignment(parent) && parent.left === target) {
    const isDefault =
      ts.isArrayLiteralExpression(parent.parent) || ts.isPropertyAssignment(parent.parent);
    return [...(isDefault ? namesGivenTo(parent) : []), ...namesReadBy(parent.right)];
  }
  if (ts.isArrayLiteralExpression(parent)) return namesGivenTo(parent);
  if (ts.isSpreadAssignment(parent)) return namesGivenTo(parent.parent);
  if (ts.isPropertyAssignment(parent)) {
    return member(namesGivenTo(parent.parent), keyName(parent.name));
  }
  if (!ts.isShorthandPropertyAssignment(parent)) return [];
  const fromDefault = namesReadBy(parent.objectAssignmentInitializer);
  return [...member(namesGivenTo(parent.parent), parent.name.text), ...fromDefault];
}

/** The `p` in `set password(p)`, in `setPassword(p)` and in `passwords.map((p) => …)`. */
function namesPassedTo(parameter: ts.ParameterDeclaration): string[] {
  const fn = parameter.parent;
  if (fn.parameters[0] !== parameter) return [];
  const name = fn.name && keyName(fn.name);
  const isSetter = ts.isSetAccessor(fn) || (/^set[A-Z]/.test(name ?? '') && !fn.parameters[1]);
  if (name && isSetter) return [name];
  const callee = ts.isCallExpression(fn.parent) ? fn.parent.expression : undefined;
  if (!callee || !ts.isPropertyAccessExpression(callee)) return [];
  const method = callee.name.text;
  return ITERATING_METHOD.test(method) || method === 'then' ? namesReadBy(callee.expression) : [];
}

/** The names of the property `key` of a value that has the names `owners`. */
function member(owners: string[], key: string | undefined): string[] {
  if (key === undefined) return owners;
  if (MEASURE.test(key)) return [];
  return owners.length > 0 ? owners.map((owner) => `${owner}.${key}`) : [key];
}

function keyName(key: ts.Node): string | undefined {
  if (ts.isComputedPropertyName(key)) return literalName(key.expression);
  return ts.isMemberName(key) ? key.text : literalName(key);
}

function literalName(node: ts.Node | undefined): string | undefined {
  return node && ts.isStringLiteralLike(node) && LITERAL_NAME.test(node.text)
    ? node.text
    : undefined;
}
