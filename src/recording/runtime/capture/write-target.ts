// Where an assigned value went.
import type { StepSpec, WriteSiteSpec } from '../../../common/model/write-site';
import { hasOwn, toText } from '../builtins';
import { findProperty, isDataProperty, isObject } from '../properties';
import type { Redaction } from './redaction';

/** A step to a property that is shown as it is written, such as `#balance`. */
export class SourceStep {
  constructor(readonly text: string) {}
}

/** For `grid[2][3] = 7`, `root` is `grid` and `steps` are 2 and 3. */
export interface WriteTarget {
  root: string;
  /** Empty for a variable. */
  steps: (string | number | symbol | SourceStep)[];
  /** The object that has the property. */
  owner: unknown;
  /** How many writes at the same site were not kept, between the previous kept one and this. */
  skipped: number;
}

/** Stands for a value or a key that only the program's own code, such as a getter, could give. */
export const UNREADABLE = {};

const UNREADABLE_STEP = new SourceStep('<unreadable>');
const REDACTED_STEP = new SourceStep('<redacted>');

/** `owner[key]` if that is a data property, and otherwise `UNREADABLE`. */
export function peek(owner: unknown, key: unknown): unknown {
  if (!isObject(owner) || owner === UNREADABLE || isObject(key)) return UNREADABLE;
  const property = findProperty(owner, key as PropertyKey);
  return property && isDataProperty(property) ? property.value : UNREADABLE;
}

/** `keys` are the values of the site's computed steps, in their order. */
export function stepsOf(
  { steps }: WriteSiteSpec,
  keys: unknown[] | undefined,
  redaction: Redaction,
): WriteTarget['steps'] {
  const shown: WriteTarget['steps'] = [];
  let nextKey = 0;
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i]!;
    if (has(step, 'key')) shown[i] = step.key;
    else if (has(step, 'privateName')) shown[i] = new SourceStep(step.privateName);
    else shown[i] = computedStep(keys![nextKey++], step.keyNames, redaction);
  }
  return shown;
}

/** Whether one site's target may be the other's, or a part of it. */
export function mayOverlap(a: WriteSiteSpec, b: WriteSiteSpec): boolean {
  if (a.root !== b.root) return false;
  for (let i = 0; i < a.steps.length && i < b.steps.length; i++) {
    const nameInA = fixedNameOf(a.steps[i]!);
    const nameInB = fixedNameOf(b.steps[i]!);
    if (nameInA !== undefined && nameInB !== undefined && nameInA !== nameInB) return false;
  }
  return true;
}

function computedStep(
  key: unknown,
  names: string,
  redaction: Redaction,
): WriteTarget['steps'][number] {
  // An object becomes a key through its own `toString`.
  if (isObject(key)) return UNREADABLE_STEP;
  if (redaction.hidesValue(names, key)) return REDACTED_STEP;
  return typeof key === 'number' || typeof key === 'symbol' ? key : toText(key);
}

function fixedNameOf(step: StepSpec): string | undefined {
  if (has(step, 'key')) return toText(step.key);
  return has(step, 'privateName') ? step.privateName : undefined;
}

/** Unlike `in`, this is not misled by what the program adds to `Object.prototype`. */
function has<Field extends string>(
  step: StepSpec,
  field: Field,
): step is Extract<StepSpec, Record<Field, unknown>> {
  return hasOwn(step, field);
}
