import { Shape, Tag, type StoredValue, type ValueNode } from '../../../common/format/values';
import type { Tensor, Value } from '../../../common/model/value';
import { listed, tensorOf } from './tensor-node';
import { MAX_TEXT_LENGTH } from './value-entries';
import { keyText, valueText, type NodeLookup } from './value-text';

export class NativeValue implements Value {
  constructor(
    private readonly stored: StoredValue,
    private readonly lookup: NodeLookup,
    /** What holds it, and the index of its key there. */
    private readonly holder?: ValueNode,
    private readonly at = 0,
  ) {}

  get name(): string {
    const key = this.holder?.parts[this.at];
    if (!key) return '';
    return key.tag === Tag.None ? String(this.at / 2) : keyText(key, this.holder, this.lookup);
  }

  get key(): number {
    return this.stored.tag === Tag.Node ? this.stored.payload : 0;
  }

  get number(): number | undefined {
    const { tag, payload } = this.stored;
    return tag === Tag.Integer || tag === Tag.Double ? payload : undefined;
  }

  get tensor(): Tensor | undefined {
    const node = this.key ? this.lookup(this.key) : undefined;
    return node?.shape === Shape.Tensor ? tensorOf(node, this.lookup) : undefined;
  }

  text(): string {
    return valueText(this.stored, this.lookup, MAX_TEXT_LENGTH);
  }

  parts(): Value[] {
    if (!this.key) return [];
    const { lookup } = this;
    const node = listed(lookup(this.key), lookup);
    const parts: Value[] = [];
    for (let at = 0; at < node.parts.length; at += 2) {
      parts.push(new NativeValue(node.parts[at + 1]!, lookup, node, at));
    }
    return parts;
  }
}
