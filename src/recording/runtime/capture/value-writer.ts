import { NO_IDENTITY, NodeFlag, Shape, type ObjectIdentity } from '../../../common/format/codes';
import { codePointAt, max, min } from '../builtins';
import { dropObjectPrototype } from '../drop-object-prototype';
import { tracing } from '../untraced';
import type { CaptureRules } from './capture-rules';
import { identityOf } from './identity';
import { Tape } from './tape';

// The settings bound each object and string, but their product would allow 100^6 items. So one
// value also has three budgets in all: of items, of characters and of tensor elements.

/** The item budget is this many times `maxValueWidth`. When it is spent, nested objects are cut. */
const ITEMS_PER_WIDTH = 20;
/** The least budget of items, and of tensor elements. */
export const MIN_BUDGET = 2000;
/** The character budget is this many times `maxStringLength`. */
const CHARACTERS_PER_STRING_LENGTH = 100;
/**
 * What a string keeps when the character budget is spent. Keys and labels always keep this much.
 */
export const MIN_KEPT_CHARACTERS = 80;
/** A tape that has grown past this size is dropped, to free its memory. */
const MAX_REUSED_TAPE_UNITS = 1 << 21;

let reusedTape: Tape | undefined;

function emptyTape(): Tape {
  // Tracing is suspended while a printer runs. If the printer resumes a traced generator, that
  // takes a snapshot in the middle of another, and must not overwrite its tape.
  if (tracing.isSuspended) return new Tape();
  if (!reusedTape || reusedTape.capacity > MAX_REUSED_TAPE_UNITS) reusedTape = new Tape();
  reusedTape.length = 0;
  return reusedTape;
}

/**
 * Writes the pieces of one value onto a tape, and keeps them within the bounds. `Snapshot` decides
 * what each value is, and the `write…` functions in this folder each know one kind of object.
 */
export abstract class ValueWriter {
  static {
    dropObjectPrototype(this);
  }

  readonly tape: Tape;
  /** The first NaN or infinity that was met. */
  nonFinite: number | undefined = undefined;
  /** How many objects are being copied, each inside the one before. */
  depth = 0;
  itemCount = 0;
  /** What is left of the budget of tensor elements, which is one full matrix. */
  elementsLeft: number;
  /** The objects that are being copied, outermost first. Items from `depth` on are stale. */
  protected ancestors: object[] | undefined = undefined;
  /** This is off inside a printer's result, whose objects may be new each time. */
  protected givesIdentities: boolean;
  /** The program's object that the next node stands for, such as the proxy of a target. */
  protected standsFor: object | undefined = undefined;
  /** Goes before the label of the next node. */
  protected labelPrefix = '';
  private readonly maxItems: number;
  private charactersLeft: number;

  constructor(readonly rules: CaptureRules) {
    this.maxItems = max(MIN_BUDGET, ITEMS_PER_WIDTH * rules.maxValueWidth);
    this.charactersLeft = CHARACTERS_PER_STRING_LENGTH * rules.maxStringLength;
    this.elementsLeft = max(MIN_BUDGET, rules.maxValueWidth * rules.maxValueWidth);
    this.givesIdentities = !rules.isNanCheck;
    this.tape = emptyTape();
  }

  /** How many characters of strings and labels have been copied. */
  protected get characterCount(): number {
    return CHARACTERS_PER_STRING_LENGTH * this.rules.maxStringLength - this.charactersLeft;
  }

  abstract value(value: unknown): void;

  /** Writes a proxy of which only the target is known, so that it has no identity. */
  abstract proxyTarget(target: object): void;

  /** Goes one level deeper, into an object that is not the program's. `depth--` comes back. */
  descend(container: object): void {
    this.ancestors![this.depth++] = container;
  }

  /** The value is redacted if `name` is the name of a secret. */
  namedValue(value: unknown, name: unknown): void {
    const isSecret = typeof name === 'string' && this.rules.redaction.hidesValue(name, value);
    if (isSecret) this.atom('<redacted>');
    else this.value(value);
  }

  /** `omitted` counts any code units that `text` has lost already. */
  string(text: string, omitted = 0): void {
    const length = this.keptLength(text, this.rules.maxStringLength);
    this.tape.string(this.rules.redaction.scrub(text, length), omitted + text.length - length);
  }

  /** A text that stands for no object. */
  atom(text: string): void {
    this.tape.node(Shape.Atom, this.keptLabel(text), 0, 0);
  }

  /** An object that is shown on one line. The text is cut, and secrets in it are hidden. */
  objectAtom(object: object | undefined, text: string): void {
    this.head(object, Shape.Atom, this.keptLabel(text), 0, 0);
  }

  /**
   * Starts the node of an object, whose `partCount` parts must follow. The label is written as it
   * is, so any text of the program's other than a class's name must go through `keptLabel`.
   */
  head(
    object: object | undefined,
    shape: Shape,
    label: string,
    omitted: number,
    partCount: number,
    flags = NodeFlag.None,
  ): void {
    const cut = omitted > 0 && this.rules.isOverBudget ? NodeFlag.IsOverBudget : NodeFlag.None;
    const fullLabel = this.labelPrefix === '' ? label : this.prefixed(label);
    this.tape.node(shape, fullLabel, omitted, partCount, this.takeIdentity(object), flags | cut);
  }

  /** The identity for the next node. */
  takeIdentity(object: object | undefined): ObjectIdentity {
    const owner = this.standsFor ?? (this.givesIdentities ? object : undefined);
    this.standsFor = undefined;
    return owner ? identityOf(owner) : NO_IDENTITY;
  }

  /** How many of an object's `size` items are within the bounds. */
  keptCount(size: number): number {
    const isCut = this.depth > this.rules.maxValueDepth || this.itemCount >= this.maxItems;
    return isCut ? 0 : min(size, this.rules.maxValueWidth);
  }

  keptLabel(label: string): string {
    const length = this.keptLength(label, max(MIN_KEPT_CHARACTERS, this.rules.maxStringLength));
    const kept = this.rules.redaction.scrub(label, length);
    return length < label.length ? `${kept}…` : kept;
  }

  /** How much of `text` is within `maxLength` and the budget of characters, which is charged. */
  keptLength(text: string, maxLength: number): number {
    const length = min(maxLength, max(MIN_KEPT_CHARACTERS, this.charactersLeft));
    this.charactersLeft -= min(length, text.length);
    if (text.length <= length) return text.length;
    const splitsSurrogatePair = (codePointAt(text, length - 1) ?? 0) > 0xffff;
    return splitsSurrogatePair ? length - 1 : length;
  }

  private prefixed(label: string): string {
    const prefix = this.labelPrefix;
    this.labelPrefix = '';
    return label === 'Object' ? prefix : `${prefix} ${label}`;
  }
}
