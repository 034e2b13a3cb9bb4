import {
  NO_IDENTITY,
  NodeFlag,
  Shape,
  SHAPE_MASK,
  Tag,
  WritePart,
} from '../../../common/format/codes';
import { isArray, isFinite, max, min, toText } from '../builtins';
import { isObject } from '../properties';
import { kinds } from '../seam/object-kinds';
import type { CaptureRules } from './capture-rules';
import { classOf, Kind, kindOf } from './class-info';
import { functionText, isRangeError } from './describe';
import { identityOf } from './identity';
import { contentsOfCollectionDraft, contentsOfDraft } from './libraries/immer';
import type { ListedKey } from './listed-keys';
import { printerFor } from './printers';
import type { PrivateField } from './private-fields';
import type { SiteBudget } from './site-budget';
import type { Tape } from './tape';
import { asTensor } from './tensor-view';
import { MIN_BUDGET, ValueWriter } from './value-writer';
import { writeTensor } from './write-collections';
import { writeObject } from './write-object';
import { writeMembers } from './write-properties';
import { SourceStep, type WriteTarget } from './write-target';

const SafeProxy = Proxy;
const NO_TRAPS = {};

/**
 * Copies one value onto a tape, within the bounds that the settings give. It runs none of the
 * program's code, except for printers. The tape is valid until the next snapshot is made.
 */
export class Snapshot extends ValueWriter {
  /** The stack was too full to copy a part of the value. */
  hasOverflowed = false;
  /** The budget has left nothing of the value but its class and its identity. */
  isClassOnly = false;
  /** The argument of `log.table`. It is never taken for a tensor, even if its rows are numbers. */
  private tableRows: unknown = undefined;
  private isInDraft = false;

  /** The items that are copied are charged to `budget`. */
  constructor(
    rules: CaptureRules,
    private readonly budget?: SiteBudget,
  ) {
    super(rules);
  }

  /** The value is redacted if `name` is the name of a secret. */
  of(value: unknown, name?: string): Tape {
    this.namedValue(value, name);
    return this.finish();
  }

  /** The arguments of a `log(...)`, with their names. After a spread, the last is for all the rest. */
  ofLine(values: unknown[], names: string[] | undefined): Tape {
    const count = min(values.length, max(MIN_BUDGET, this.rules.maxValueWidth));
    this.tape.node(Shape.LogArguments, '', values.length - count, count);
    for (let i = 0; i < count; i++) this.namedValue(values[i], names?.[min(i, names.length - 1)]);
    return this.finish();
  }

  /** An assigned value with its target. It is redacted if `name` is the name of a secret. */
  ofWrite(value: unknown, target: WriteTarget, name?: string): Tape {
    const { root, owner, steps, skipped } = target;
    const partCount = steps.length === 0 ? WritePart.Owner : WritePart.FirstStep + steps.length;
    this.tape.node(Shape.Write, root, skipped, partCount);
    this.namedValue(value, name);
    if (steps.length > 0) this.tape.number(isObject(owner) ? identityOf(owner) : NO_IDENTITY);
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i]!;
      if (step instanceof SourceStep) this.atom(step.text);
      else this.value(step);
    }
    return this.finish();
  }

  /** Copies `rows` as any value and then, if it was an array, changes its shape to a table's. */
  ofTable(rows: unknown, name?: string): Tape {
    this.tableRows = rows;
    const { units } = this.of(rows, name);
    const tag: Tag = units[0]!;
    const shape: Shape = units[1]! & SHAPE_MASK;
    if (tag === Tag.Node && shape === Shape.Array) units[1]! += Shape.Table - Shape.Array;
    return this.tape;
  }

  /** A class with its static fields. Any other snapshot shows a class as `[class Name]`. */
  ofClass(type: object, label: string, keys: ListedKey[], fields: PrivateField[]): Tape {
    this.itemCount++;
    this.depth++;
    this.enter(type);
    writeMembers(this, type, this.keptLabel(label), keys, fields, false);
    return this.finish();
  }

  value(value: unknown): void {
    const { tape, rules } = this;
    this.itemCount++;
    if (typeof value === 'string') return this.string(value);
    if (typeof value === 'number') {
      if (!isFinite(value)) this.nonFinite ??= value;
      return tape.number(value);
    }
    if (typeof value === 'boolean') return tape.tag(value ? Tag.True : Tag.False);
    if (value === undefined) return tape.tag(Tag.Undefined);
    if (value === null) return tape.tag(Tag.Null);
    if (typeof value === 'bigint') return this.atom(`${value}n`);
    if (typeof value === 'symbol') return this.atom(toText(value));
    if (rules.isOverBudget && this.depth >= rules.maxValueDepth) this.objectOverBudget(value);
    else this.guardedObject(value);
  }

  proxyTarget(target: object): void {
    const { givesIdentities } = this;
    this.givesIdentities = false;
    this.guardedObject(new SafeProxy(target, NO_TRAPS));
    this.givesIdentities = givesIdentities;
  }

  private finish(): Tape {
    // Only objects can be captured more shallowly, so a value that has none costs nothing.
    if (this.ancestors) this.budget?.charge(this.itemCount, this.characterCount);
    else this.budget?.charge(0, 0);
    return this.tape;
  }

  /** Writes little more than the class. A hot site does this for most of its objects. */
  private objectOverBudget(object: object): void {
    if (kinds.isProxy(object)) return this.classOnly(object, 'Proxy');
    if (typeof object === 'function') return this.guardedObject(object);
    const info = classOf(object);
    if (isArray(object)) return this.head(object, Shape.Array, info.name, object.length, 0);
    const isCheap =
      kindOf(object, info) !== Kind.Ordinary && info.readers.length === 0 && !printerFor(object);
    // A collection keeps its size, an error its message, and a date its time.
    if (isCheap) this.guardedObject(object);
    else this.classOnly(object, info.name);
  }

  private classOnly(object: object, className: string): void {
    if (this.depth === 0) this.isClassOnly = true;
    this.head(object, Shape.Object, className, 0, 0, NodeFlag.IsOverBudget);
  }

  /** Guards the copying of an object against cycles and exceptions. */
  private guardedObject(object: object): void {
    const { depth, tape, givesIdentities, isInDraft } = this;
    const lengthBefore = tape.length;
    try {
      this.depth++;
      if (this.enter(object)) this.object(object);
    } catch (error) {
      // The stack is full, a module's exports are not yet set, or a printer threw. Finding out
      // which may overflow the stack again, so that is assumed first.
      const { hasOverflowed } = this;
      this.hasOverflowed = true;
      this.hasOverflowed = hasOverflowed || isRangeError(error);
      tape.length = lengthBefore;
      tape.node(Shape.Atom, '<unreadable>', 0, 0);
    } finally {
      this.depth = depth;
      this.givesIdentities = givesIdentities;
      this.isInDraft = isInDraft;
      this.standsFor = undefined;
      this.labelPrefix = '';
    }
  }

  /** Makes `object` the one at the current depth, unless it is inside itself. */
  private enter(object: object): boolean {
    // Starting with room for two levels saves most values from growing the array.
    const ancestors = (this.ancestors ??= [object, object]);
    const index = this.depth - 1;
    for (let i = 0; i < index; i++) {
      if (ancestors[i] !== object) continue;
      this.atom('<circular>');
      return false;
    }
    ancestors[index] = object;
    return true;
  }

  private object(object: object): void {
    const { depth, rules } = this;
    if (kinds.isProxy(object)) return this.proxy(object);
    if (typeof object === 'function') return this.objectAtom(undefined, functionText(object));
    // The depth also stops a printer that keeps returning new instances of its class.
    const printer = depth <= rules.maxValueDepth + 1 ? printerFor(object) : undefined;
    const printed = printer ? printer(object) : object;
    if (printed !== object) return this.printed(object, printed);

    // A tensor's label is the type of its elements, and has no room to say that it is a proxy.
    const mayBeTensor =
      depth <= rules.maxValueDepth && object !== this.tableRows && this.labelPrefix === '';
    const view = mayBeTensor ? asTensor(object) : undefined;
    const hasSecretData = view && view.data !== object && rules.redaction.hides('data');
    if (view && !hasSecretData) return writeTensor(this, object, view);

    const info = classOf(object);
    const mayBeDraft = !info.isOrdinary && !rules.isNanCheck;
    const contents = mayBeDraft ? contentsOfCollectionDraft(object) : undefined;
    if (contents) this.draft(object, contents);
    else writeObject(this, object, info);
  }

  private printed(object: object, printed: unknown): void {
    if (typeof printed === 'string') return this.objectAtom(object, printed);
    this.standFor(object);
    this.givesIdentities = false;
    this.value(printed);
  }

  /** Writes the target, under the proxy's identity and with a label that starts with `Proxy`. */
  private proxy(proxy: object): void {
    const target = this.rules.isNanCheck ? undefined : kinds.targetOfProxy?.(proxy);
    if (target === undefined) return this.objectAtom(proxy, 'Proxy { <unreadable> }');
    if (target === null) return this.objectAtom(proxy, 'Proxy { <revoked> }');
    const contents = contentsOfDraft(target);
    if (contents) this.draft(proxy, contents);
    else this.target(proxy, target);
  }

  private draft(draft: object, contents: object): void {
    // Reading a part of a draft makes that part a draft too, which must not look like a change.
    const isOutermost = !this.isInDraft;
    this.isInDraft = true;
    if (isOutermost) this.target(draft, contents);
    else if (this.enter(contents)) this.object(contents);
  }

  private target(proxy: object, target: object): void {
    this.standFor(proxy);
    this.labelPrefix = 'Proxy';
    if (this.enter(target)) this.object(target);
  }

  private standFor(object: object): void {
    if (this.givesIdentities) this.standsFor ??= object;
  }
}
