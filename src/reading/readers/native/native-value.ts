import { Shape, Tag } from '../../../common/format/codes';
import type { StoredValue, ValueNode } from '../../../common/format/values';
import { NO_VALUE_KEY, type ObjectId, type ValueKey } from '../../../common/model/ids';
import type { StackFrame, Tensor, Value } from '../../../common/model/value';
import {
  hasParts,
  partKey,
  partValue,
  stackOf,
  storedPartCount,
  tensorOf,
  unfoldedNode,
  type NodeLookup,
} from './value-node';
import { headText, isCut, keyText, MAX_TEXT_LENGTH, valueText } from './value-text';

/** A value of a native trace. It reads its node only when it is asked something that needs it. */
export class NativeValue implements Value {
  /** For a part of a value, `owner` is the node that holds it at `position`. */
  constructor(
    private readonly stored: StoredValue,
    private readonly lookup: NodeLookup,
    private readonly owner?: ValueNode,
    private readonly position = 0,
  ) {}

  get name(): string {
    const { owner, position } = this;
    const key = owner && partKey(owner, position);
    if (!key) return '';
    return key.tag === Tag.None ? String(position) : keyText(key, owner, this.lookup);
  }

  /** A node never changes, so its id serves as the key. */
  get key(): ValueKey {
    return this.stored.tag === Tag.Node ? this.stored.payload : NO_VALUE_KEY;
  }

  get number(): number | undefined {
    const { tag, payload } = this.stored;
    return tag === Tag.Integer || tag === Tag.Double ? payload : undefined;
  }

  get tensor(): Tensor | undefined {
    const node = this.node();
    return node?.shape === Shape.Tensor ? tensorOf(node, this.lookup) : undefined;
  }

  get identity(): ObjectId | undefined {
    return this.node()?.identity || undefined;
  }

  get isOverBudget(): boolean {
    return this.node()?.isOverBudget ?? false;
  }

  get isCut(): boolean {
    const node = this.node();
    return node !== undefined && isCut(node);
  }

  get head(): string | undefined {
    const node = this.node();
    return node && hasParts(node) ? headText(node, this.lookup) : undefined;
  }

  get stack(): StackFrame[] | undefined {
    const node = this.node();
    return node && stackOf(node, this.lookup);
  }

  text(): string {
    return valueText(this.stored, this.lookup, MAX_TEXT_LENGTH);
  }

  parts(): Value[] {
    const node = this.node();
    if (!node) return [];
    const owner = unfoldedNode(node, this.lookup);
    const parts: Value[] = [];
    for (let position = 0; position < storedPartCount(owner); position++) {
      parts.push(new NativeValue(partValue(owner, position)!, this.lookup, owner, position));
    }
    return parts;
  }

  mapKeys(): Value[] {
    const node = this.node();
    if (node?.shape !== Shape.Map) return [];
    const length = storedPartCount(node);
    return Array.from({ length }, (_, i) => new NativeValue(partKey(node, i)!, this.lookup));
  }

  private node(): ValueNode | undefined {
    return this.key === NO_VALUE_KEY ? undefined : this.lookup(this.stored.payload);
  }
}
