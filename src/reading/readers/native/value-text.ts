// Turns a stored value into text, much as it would be written in JavaScript.
import { Shape, Tag } from '../../../common/format/codes';
import type { StoredValue, ValueNode } from '../../../common/format/values';
import { abbreviate, plural } from '../../../common/model/text';
import { tensorText } from '../../../common/model/value';
import {
  storedPartCount,
  tensorElements,
  tensorOf,
  tensorProperties,
  type NodeLookup,
} from './value-node';

/** Even the "whole" text of a value is cut at this length. */
export const MAX_TEXT_LENGTH = 1 << 22;
const MAX_KEY_LENGTH = 200;
const MAX_NESTING = 200;

/** Indexed by `Tag`, for the tags that have no payload. */
const CONSTANT_TEXTS = ['', 'undefined', 'null', 'false', 'true'];

/** A property name that needs no quotes: an identifier or an index. A `#name` is an atom. */
const BARE_KEY = /^(?:[\p{ID_Start}$_][\p{ID_Continue}$]*|\d+)$/u;

/** The value with all its parts on one line, cut at `maxLength`. */
export function valueText(value: StoredValue, lookup: NodeLookup, maxLength: number): string {
  const builder = new TextBuilder(lookup, maxLength);
  builder.addValue(value);
  return abbreviate(builder.text, maxLength);
}

/** For a value that is not a node. */
export function primitiveText(tag: Tag, payload: number): string {
  return CONSTANT_TEXTS[tag] ?? (Object.is(payload, -0) ? '-0' : String(payload));
}

/** The short text of a value whose parts are listed below it, such as `Array(30)` or `Cart`. */
export function headText(node: ValueNode, lookup: NodeLookup): string {
  const size = storedPartCount(node) + node.omitted;
  switch (node.shape) {
    case Shape.Tensor:
      return tensorText(tensorOf(node, lookup));
    case Shape.LogArguments:
      return 'log';
    case Shape.Table:
      return `table(${size})`;
    case Shape.Object:
    case Shape.Error:
      return node.label;
    default:
      return `${node.label}(${size})`;
  }
}

/** A property's name, without quotes if it needs none. A key of a `Map` is shown as a value. */
export function keyText(key: StoredValue, owner: ValueNode, lookup: NodeLookup): string {
  if (owner.shape !== Shape.Map && key.tag === Tag.Node) {
    const { shape, label, omitted } = lookup(key.payload);
    const isWhole = omitted === 0 && label.length + '""'.length <= MAX_KEY_LENGTH;
    if (shape === Shape.String && isWhole && BARE_KEY.test(label)) return label;
  }
  return valueText(key, lookup, MAX_KEY_LENGTH);
}

/** Stands for the parts that were cut. */
export function omittedText(count: number): string {
  return `… ${count} more`;
}

export function isCut({ omitted, isOverBudget }: ValueNode): boolean {
  return omitted > 0 || isOverBudget;
}

/** Stands for the parts of a node that `isCut`, and says so if a budget was the reason. */
export function cutText({ omitted, isOverBudget }: ValueNode): string {
  if (!isOverBudget) return omittedText(omitted);
  return omitted > 0 ? `… ${omitted} over budget` : '… over budget';
}

/**
 * Stops adding parts once the text has reached `maxLength`. Nodes are shared, so a small file can
 * hold a value whose full text would be enormous.
 */
class TextBuilder {
  text = '';
  private nesting = 0;

  constructor(
    private readonly lookup: NodeLookup,
    private readonly maxLength: number,
  ) {}

  addValue({ tag, payload }: StoredValue, quotesString = true): void {
    if (tag === Tag.Node) this.addNode(this.lookup(payload), quotesString);
    else this.text += primitiveText(tag, payload);
  }

  private addNode(node: ValueNode, quotesString: boolean): void {
    const { shape, label } = node;
    const isPlainArray = shape === Shape.Array && label === 'Array';
    if (shape === Shape.Atom) this.text += label.toWellFormed();
    else if (shape === Shape.String) this.addString(node, quotesString);
    else if (shape === Shape.Tensor) this.addTensor(node);
    else if (shape === Shape.LogArguments) this.addParts(node, '', ' ', '');
    else if (shape === Shape.Table || isPlainArray) this.addParts(node, '[', ', ', ']');
    else this.addInstance(node);
  }

  private addString({ label, omitted }: ValueNode, isQuoted: boolean): void {
    this.text += isQuoted ? JSON.stringify(label) : label.toWellFormed();
    if (omitted) this.text += `… ${plural(omitted, 'more character')}`;
  }

  private addTensor(node: ValueNode): void {
    this.text += `${headText(node, this.lookup).toWellFormed()}: `;
    this.nesting++;
    if (this.nesting <= MAX_NESTING) this.addValue(tensorElements(node)!);
    this.nesting--;
    const properties = tensorProperties(node);
    if (properties.length > 0) this.addParts({ ...node, parts: properties }, ' { ', ', ', ' }');
  }

  /** Adds an object, a collection or an error. Its class comes first, unless that is `Object`. */
  private addInstance(node: ValueNode): void {
    const isEmpty = node.parts.length === 0 && !isCut(node);
    const head = headText(node, this.lookup).toWellFormed();
    const prefix = head === 'Object' ? '' : `${head} `;
    if (node.shape === Shape.Array) this.addParts(node, `${prefix}[`, ', ', ']');
    else if (!isEmpty) this.addParts(node, `${prefix}{ `, ', ', ' }');
    else this.text += node.shape === Shape.Error ? head : `${prefix}{}`;
  }

  private addParts(node: ValueNode, opening: string, separator: string, closing: string): void {
    if (this.nesting >= MAX_NESTING) {
      this.text += `${opening}…${closing}`;
      return;
    }
    const { parts } = node;
    // As with `console.log`, a string that is itself an argument of `log` gets no quotes.
    const quotesStrings = node.shape !== Shape.LogArguments;
    this.text += opening;
    this.nesting++;
    for (let i = 0; i < parts.length && this.text.length <= this.maxLength; i += 2) {
      if (i > 0) this.text += separator;
      this.addKey(parts[i]!, node);
      this.addValue(parts[i + 1]!, quotesStrings);
    }
    if (isCut(node)) this.text += (parts.length > 0 ? separator : '') + cutText(node);
    this.nesting--;
    this.text += closing;
  }

  private addKey(key: StoredValue, owner: ValueNode): void {
    if (key.tag === Tag.None) return;
    if (owner.shape === Shape.Map) {
      this.addValue(key);
      this.text += ' => ';
    } else {
      this.text += `${keyText(key, owner, this.lookup)}: `;
    }
  }
}
