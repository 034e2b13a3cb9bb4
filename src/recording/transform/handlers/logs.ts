// Ties each log call to a site. When the site is switched off, `at` gives `undefined`, and the
// arguments are not evaluated. The program's own code in `value` and `entry` runs either way.
//
//   log(x)                ->   f?.at(site, s)?.log(x)
//   log.value(x)          ->   (f?.at(site, s)?.value() ?? (v => v))(x)
//   log.entry(name, fn)   ->   (f?.at(site, s)?.entry(name) ?? (f => f()))(fn)
//
// A log above the compile level, or under `@trace off`, is removed.
import ts from 'typescript';
import type { SiteIndex } from '../../../common/model/site';
import type { LoggerLevel } from '../api/api-uses';
import { asLogCall, loggerOf, type LogMethod } from '../api/log-calls';
import { argumentNamesOf, labelOf } from '../syntax/names';
import { isFunctionNode, unwrap } from '../syntax/nodes';
import { offsetsOf } from '../syntax/offsets';
import type { WalkContext } from '../walk/context';
import { contextOf } from '../walk/marker-range';
import type { Walk } from '../walk/walk';
import { linkConsoleCall } from './console-calls';

const TAKES_CALLBACK: LogMethod[] = ['entry', 'block', 'withLevel'];

interface LogPlan {
  method: LogMethod;
  level: LoggerLevel;
  /** `keep` is for `withLevel` and `flush`, which control the tracer and record nothing. */
  action: 'record' | 'keep' | 'remove';
}

export function visitCall(walk: Walk, call: ts.CallExpression, context: WalkContext): void {
  const source = walk.sourceOf(call);
  const log = source && planLog(walk, source, context);
  if (!log) {
    walk.visitChildren(call, context);
    if (source) linkConsoleCall(walk, call, source, context);
    return;
  }
  const site = log.action === 'record' ? addLogSite(walk, source, log, context) : undefined;
  const callback = source.arguments[1] && unwrap(source.arguments[1]);
  if (TAKES_CALLBACK.includes(log.method) && callback && isFunctionNode(callback)) {
    walk.logCallbacks.set(callback, site);
  }
  const inArguments = { ...context, isMarkerTarget: false };
  if (log.action === 'remove') return removeLog(walk, call, log.method, inArguments);
  for (const argument of call.arguments) walk.visit(argument, inArguments);
  if (site !== undefined) rewriteLog(walk, call, log, site, inArguments);
}

/** Whether any log under the source node `node` will get a site. */
export function containsRecordingLog(walk: Walk, node: ts.Node, outer: WalkContext): boolean {
  const context = contextOf(walk, node, outer);
  if (ts.isCallExpression(node) && planLog(walk, node, context)?.action === 'record') return true;
  return node.forEachChild((child) => containsRecordingLog(walk, child, context)) ?? false;
}

function planLog(walk: Walk, source: ts.CallExpression, context: WalkContext): LogPlan | undefined {
  const log = asLogCall(walk.api, source);
  if (!log) return undefined;
  const { method } = log;
  const level = log.level ?? context.marker?.level ?? 1;
  if (walk.compileLevel === 0) return { method, level, action: 'remove' };
  if (method === 'withLevel' || method === 'flush') return { method, level, action: 'keep' };
  const isAboveCompileLevel = level !== 'dynamic' && level > walk.compileLevel;
  const isOff = isAboveCompileLevel || context.marker?.mode === 'off';
  return { method, level, action: isOff ? 'remove' : 'record' };
}

function addLogSite(
  walk: Walk,
  source: ts.CallExpression,
  { method, level }: LogPlan,
  context: WalkContext,
): SiteIndex {
  const args = source.arguments;
  const kind = method === 'entry' || method === 'block' ? 'entry' : 'log';
  const name = method === 'value' ? labelOf(args[0]!) : '';
  return walk.addSite(kind, name, offsetsOf(source), context, {
    level: level === 'dynamic' ? 1 : level,
    argumentNames: argumentNamesOf(args),
  });
}

function rewriteLog(
  walk: Walk,
  call: ts.CallExpression,
  { method, level }: LogPlan,
  site: SiteIndex,
  context: WalkContext,
): void {
  const { edits } = walk;
  const { frame } = context;
  const activation = context.isOutsideBody ? `(${frame.newActivation()})` : frame.activation;
  const scope = context.scopeVariable ?? `${activation}.running()`;
  const hasFallback = method === 'entry' || method === 'value';
  const atCall = `${hasFallback ? '(' : ''}${activation}?.at(${site},${scope}`;
  const methodCall = method === 'value' ? ')?.value()??(v=>v))(' : `)?.${method}(`;
  if (level === 'dynamic') {
    // The logger stays in the code to give its level: `f?.at(site, s, log.at(n).level)?.log(x)`.
    const logger = loggerOf(call, method);
    frame.isGated = false;
    walk.visit(logger, context);
    edits.wrap(logger, `${atCall},`, '.level');
    edits.replace(logger.end, call.arguments.pos, methodCall);
  } else {
    edits.replace(call.getStart(), call.arguments.pos, atCall + methodCall);
  }
  const [header, callback] = call.arguments;
  if (method === 'entry' && header && callback) {
    edits.replace(header.end, callback.pos, ')??(f=>f()))(');
  }
}

/**
 * The callback of `entry` or `withLevel` and the argument of `value` are the program's, and stay.
 */
function removeLog(
  walk: Walk,
  call: ts.CallExpression,
  method: LogMethod,
  context: WalkContext,
): void {
  const [first, callback] = call.arguments;
  const noteRemoved = (node: ts.Node): void => {
    // This keeps imports from becoming unused. In compiled code nothing will drop them any more.
    if (!walk.pairing) walk.api.noteRemoved(node);
  };
  if ((method === 'entry' || method === 'withLevel') && first && callback) {
    noteRemoved(call.expression);
    noteRemoved(first);
    walk.visit(callback, context);
    walk.edits.replace(call.getStart(), callback.pos, '(f=>f())(');
  } else if (method === 'value') {
    noteRemoved(call.expression);
    walk.visit(first, context);
    walk.edits.replace(call.getStart(), call.arguments.pos, '(v=>v)(');
  } else {
    noteRemoved(call);
    // The call's line breaks are kept. Its closing parenthesis stays too, and encloses them, so
    // that they cannot end the statement early.
    const isStatement = ts.isExpressionStatement(call.parent);
    walk.edits.replace(call.getStart(), call.end - 1, isStatement ? 'void(0' : '(void 0');
  }
}
