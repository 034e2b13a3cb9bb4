// Recognizes the calls of our `log` API.
import ts from 'typescript';
import type { ApiUses, LoggerLevel } from './api-uses';

const METHODS = [
  'value',
  'result',
  'table',
  'entry',
  'block',
  'discardIf',
  'withLevel',
  'flush',
] as const;

/** `'log'` stands for a call of the logger itself, as in `log(x)`. */
export type LogMethod = (typeof METHODS)[number] | 'log';

export interface LogCall {
  method: LogMethod;
  /** Missing for plain `log`, which takes the level of the marker around it. */
  level?: LoggerLevel;
}

/**
 * These methods return their last argument, or the result of calling it. We can rewrite such a call
 * only if we can tell which argument is the last.
 */
const ARGUMENT_COUNTS: Partial<Record<LogMethod, number>> = { entry: 2, withLevel: 2, value: 1 };

export function asLogCall(api: ApiUses, call: ts.CallExpression): LogCall | undefined {
  const method = methodOf(call);
  const logger = api.valueOf(loggerOf(call, method));
  if (logger?.is !== 'logger') return undefined;
  const count = ARGUMENT_COUNTS[method];
  if (count && (call.arguments.length !== count || call.arguments.some(ts.isSpreadElement))) {
    return undefined;
  }
  return { method, level: logger.level };
}

/** The `log`, `log.at(…)` or alias that is called, or whose method is called. */
export function loggerOf(
  { expression: callee }: ts.CallExpression,
  method: LogMethod,
): ts.Expression {
  return method === 'log' ? callee : (callee as ts.PropertyAccessExpression).expression;
}

function methodOf({ expression: callee }: ts.CallExpression): LogMethod {
  if (!ts.isPropertyAccessExpression(callee)) return 'log';
  const name = callee.name.text;
  return METHODS.find((method) => method === name) ?? 'log';
}
