// Timers. Their own properties link each to all the others that are waiting.
import { hasOwn } from '../../../runtime/builtins';
import { ownValue } from '../../../runtime/properties';
import { Summary } from '../../../runtime/seam/summary';

export function readTimeout(timer: object, className: string): Summary | undefined {
  if (!hasOwn(timer, '_idleTimeout')) return undefined;
  const delay = ownValue(timer, '_idleTimeout');
  // Clearing a timer sets its delay to -1.
  return new Summary(className)
    .addIfPresent('delay', delay === -1 ? undefined : delay)
    .addIfPresent('repeats', ownValue(timer, '_repeat') ? true : undefined)
    .add('active', !ownValue(timer, '_destroyed'))
    .addIfPresent('callback', ownValue(timer, '_onTimeout'));
}

export function readImmediate(timer: object, className: string): Summary | undefined {
  if (!hasOwn(timer, '_onImmediate')) return undefined;
  return new Summary(className)
    .add('active', !ownValue(timer, '_destroyed'))
    .addIfPresent('callback', ownValue(timer, '_onImmediate'));
}
