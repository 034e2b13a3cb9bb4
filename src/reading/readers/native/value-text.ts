import { Shape, Tag, type StoredValue, type ValueNode } from '../../../common/format/values';
import { abbreviate, plural } from '../../../common/model/text';
import { tensorText } from '../../../common/model/value';
import { tensorOf } from './tensor-node';

export type NodeLookup = (id: number) => ValueNode;

const CONSTANTS = ['', 'undefined', 'null', 'false', 'true'];
const MAX_NESTING = 200;

/** A value on one line, much as it would be written in JavaScript, and cut at `maxLength`. */
export function valueText(value: StoredValue, lookup: NodeLookup, maxLength: number): string {
  const line = new Line(lookup, maxLength);
  line.value(value);
  return abbreviate(line.text, maxLength);
}

export function primitiveText(tag: number, payload: number): string {
  return CONSTANTS[tag] ?? (Object.is(payload, -0) ? '-0' : String(payload));
}

/** What stands for a value whose parts are listed below it. */
export function headText(node: ValueNode, lookup: NodeLookup): string {
  if (node.shape === Shape.Tensor) return tensorText(tensorOf(node, lookup));
  const size = node.parts.length / 2 + node.omitted;
  if (node.shape === Shape.Line) return 'log';
  if (node.shape === Shape.Table) return `table(${size})`;
  const isCounted = node.shape !== Shape.Object && node.shape !== Shape.Error;
  return isCounted ? `${node.label}(${size})` : node.label;
}

/** A property's name, bare if it can be. Keys of a `Map` are values. */
export function keyText(key: StoredValue, owner: ValueNode, lookup: NodeLookup): string {
  const text = valueText(key, lookup, 200);
  const bare = /^"([\p{ID_Start}$_][\p{ID_Continue}$]*|\d+)"$/u.exec(text)?.[1];
  return owner.shape === Shape.Map ? text : (bare ?? text);
}

export function omittedText(node: ValueNode): string {
  return `… ${node.omitted} more`;
}

/** Stops early when full: shared nodes can make a small file stand for an enormous text. */
class Line {
  text = '';
  private nesting = 0;

  constructor(
    private readonly lookup: NodeLookup,
    private readonly maxLength: number,
  ) {}

  value({ tag, payload }: StoredValue, quoted = true): void {
    if (tag === Tag.Node) this.node(this.lookup(payload), quoted);
    else this.text += primitiveText(tag, payload);
  }

  private node(node: ValueNode, quoted: boolean): void {
    const { shape, label } = node;
    if (shape === Shape.Atom) this.text += label.toWellFormed();
    else if (shape === Shape.String) this.string(node, quoted);
    else if (shape === Shape.Tensor) this.tensor(node);
    else if (shape === Shape.Line) this.items(node, '', ' ', '');
    else if (shape === Shape.Table || (shape === Shape.Array && label === 'Array')) {
      this.items(node, '[', ', ', ']');
    } else this.instance(node);
  }

  private string({ label, omitted }: ValueNode, quoted: boolean): void {
    this.text += quoted ? JSON.stringify(label) : label.toWellFormed();
    if (omitted) this.text += `… ${plural(omitted, 'more character')}`;
  }

  private tensor(node: ValueNode): void {
    this.text += `${headText(node, this.lookup).toWellFormed()}: `;
    if (++this.nesting <= MAX_NESTING) this.value(node.parts[3]!);
    this.nesting--;
    if (node.parts.length > 4)
      this.items({ ...node, parts: node.parts.slice(4) }, ' { ', ', ', ' }');
  }

  private instance(node: ValueNode): void {
    const isEmpty = node.parts.length === 0 && node.omitted === 0;
    const head = headText(node, this.lookup).toWellFormed();
    const prefix = head === 'Object' ? '' : `${head} `;
    if (node.shape === Shape.Array) this.items(node, `${prefix}[`, ', ', ']');
    else if (!isEmpty) this.items(node, `${prefix}{ `, ', ', ' }');
    else this.text += node.shape === Shape.Error ? head : `${prefix}{}`;
  }

  private items(node: ValueNode, open: string, separator: string, close: string): void {
    const { parts } = node;
    this.text += open;
    if (++this.nesting > MAX_NESTING) this.text += '…';
    else {
      for (let i = 0; i < parts.length && this.text.length <= this.maxLength; i += 2) {
        if (i > 0) this.text += separator;
        this.key(parts[i]!, node);
        this.value(parts[i + 1]!, node.shape !== Shape.Line);
      }
      if (node.omitted) this.text += (parts.length ? separator : '') + omittedText(node);
    }
    this.nesting--;
    this.text += close;
  }

  private key(key: StoredValue, owner: ValueNode): void {
    if (key.tag === Tag.None) return;
    if (owner.shape === Shape.Map) this.value(key);
    else this.text += keyText(key, owner, this.lookup);
    this.text += owner.shape === Shape.Map ? ' => ' : ': ';
  }
}
