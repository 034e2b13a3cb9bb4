// `log(x)` becomes `activation?.at(site)?.log(x)`: when `at` finds it off, `x` is not evaluated.
import ts from 'typescript';
import type { ApiUses } from '../api/api-uses';
import { placeAt } from '../walk/marker-range';
import { isFunctionNode, labelOf, readName, unwrap } from '../syntax/nodes';
import { spanOf, type Place, type Walk } from '../walk/walk';

const METHODS = ['value', 'result', 'table', 'entry', 'block', 'discardIf', 'withLevel', 'flush'];

/** These hand on their last argument, or what it returns, and so must have just so many. */
const ARGUMENT_COUNTS: Partial<Record<string, number>> = { entry: 2, withLevel: 2, value: 1 };

interface LogCall {
  method: string;
  level: number | 'dynamic';
  isPruned: boolean;
}

/** What `call` is, if it is one of the `log` API's. */
export function logUseOf(
  api: ApiUses,
  call: ts.CallExpression,
): { method: string; logger: ts.Expression; level?: number | 'dynamic' } | undefined {
  const callee = call.expression;
  const isMethod = ts.isPropertyAccessExpression(callee) && METHODS.includes(callee.name.text);
  const logger = isMethod ? callee.expression : callee;
  const value = api.valueOf(logger);
  if (value?.is !== 'logger') return undefined;
  const method = isMethod ? callee.name.text : 'log';
  const count = ARGUMENT_COUNTS[method];
  if (count && (call.arguments.length !== count || call.arguments.some(ts.isSpreadElement))) {
    return undefined;
  }
  return { method, logger, level: value.level };
}

function logCallOf(walk: Walk, call: ts.CallExpression, { region }: Place): LogCall | undefined {
  const use = logUseOf(walk.api, call);
  if (!use) return undefined;
  const { method } = use;
  const level = use.level ?? region?.level ?? 1;
  const isAbove = level !== 'dynamic' && level > walk.compileLevel;
  const isControl = method === 'withLevel' || method === 'flush';
  const isPruned = walk.compileLevel === 0 || (!isControl && (isAbove || region?.mode === 'off'));
  return { method, level, isPruned };
}

/** Whether any log under `node` is compiled in. */
export function hasLiveLog(walk: Walk, node: ts.Node, around: Place): boolean {
  const place = placeAt(walk, node, around);
  const log = ts.isCallExpression(node) ? logCallOf(walk, node, place) : undefined;
  if (log && !log.isPruned && log.method !== 'flush' && log.method !== 'withLevel') return true;
  return node.forEachChild((child) => hasLiveLog(walk, child, place)) ?? false;
}

export function visitCall(walk: Walk, call: ts.CallExpression, place: Place): void {
  const source = walk.sourceOf(call);
  const log = source && logCallOf(walk, source, place);
  if (!log) return walk.visitChildren(call, place);
  const inside = { ...place, isMarked: false };
  const body = source.arguments[1] && unwrap(source.arguments[1]);
  const hasCallback = ['entry', 'block', 'withLevel'].includes(log.method);
  const records = !log.isPruned && log.method !== 'flush' && log.method !== 'withLevel';
  const site = records ? addSite(walk, source, log, place) : undefined;
  if (hasCallback && body && isFunctionNode(body)) walk.callbacks.set(body, site);
  if (log.isPruned) return prune(walk, call, log, inside);
  for (const argument of call.arguments) walk.visit(argument, inside);
  if (site !== undefined) redirect(walk, call, log, site, inside);
}

function addSite(walk: Walk, call: ts.CallExpression, log: LogCall, place: Place): number {
  const { method, level } = log;
  const names = call.arguments.some(ts.isSpreadElement) ? [] : call.arguments.map(readName);
  return walk.site(
    method === 'entry' || method === 'block' ? 'entry' : 'log',
    method === 'value' ? labelOf(call.arguments[0]!) : '',
    spanOf(call),
    place,
    {
      level: level === 'dynamic' ? 1 : level,
      argumentNames: names.some(Boolean) ? names : undefined,
    },
  );
}

function redirect(
  walk: Walk,
  call: ts.CallExpression,
  log: LogCall,
  site: number,
  place: Place,
): void {
  const { edits } = walk;
  const { frame } = place;
  const { method } = log;
  // The `log`, `log.at(…)` or alias that is called, or whose method is.
  const callee = call.expression;
  const logger = method === 'log' ? callee : (callee as ts.PropertyAccessExpression).expression;
  const self = place.isDetached ? `(${frame.start()})` : frame.self;
  const target = `${method === 'entry' || method === 'value' ? '(' : ''}${self}?.at(${site},`;
  const lexical = place.lexical ?? `${self}.running()`;
  const rest = method === 'value' ? ')?.value()??(v=>v))(' : `)?.${method}(`;
  if (log.level === 'dynamic') {
    frame.isGated = false;
    walk.visit(logger, place);
    edits.wrap(logger, `${target}${lexical},`, '.level');
    edits.replace(logger.end, call.arguments.pos, rest);
  } else {
    edits.replace(call.getStart(), call.arguments.pos, target + lexical + rest);
  }
  const [header, body] = call.arguments;
  if (method === 'entry' && header && body) edits.replace(header.end, body.pos, ')??(f=>f()))(');
}

/** The body of `entry` and `withLevel`, and the argument of `value`, are the program's own, and stay. */
function prune(walk: Walk, call: ts.CallExpression, { method }: LogCall, place: Place): void {
  const [header, body] = call.arguments;
  // Compiled code has had its unused imports removed already.
  const drop = (node: ts.Node): void => (walk.pairing ? undefined : walk.api.drop(node));
  if ((method === 'entry' || method === 'withLevel') && header && body) {
    drop(call.expression);
    drop(header);
    walk.visit(body, place);
    walk.edits.replace(call.getStart(), body.pos, '(f=>f())(');
  } else if (method === 'value') {
    drop(call.expression);
    walk.visit(call.arguments[0], place);
    walk.edits.replace(call.getStart(), call.arguments.pos, '(v=>v)(');
  } else {
    drop(call);
    removeCall(walk, call);
  }
}

function removeCall(walk: Walk, call: ts.CallExpression): void {
  const isStatement = ts.isExpressionStatement(call.parent);
  // Between parentheses, the line breaks that are kept cannot end a statement.
  walk.edits.replace(call.getStart(), call.end - 1, isStatement ? 'void(0' : '(void 0');
}
