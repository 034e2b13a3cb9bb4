// Gets the object and the keys of a write's target, without evaluating anything twice. Usually they
// are captured as the program evaluates them:
//
//   grid[i][j] = 7   ->   (o = grid[k1 = (i)])[k2 = (j)] = 7
//
// Where the target's text must not change, they are read beforehand, as far as that has no effect:
//
//   groups[item.type]   ->   o = groups, k1 = f?.peek(item, "type")
import ts from 'typescript';
import { isPrivateField, localDeclarationOf } from '../syntax/declarations';
import { isFunctionValue, unwrap } from '../syntax/nodes';
import { elementGivenTo, fixedKeyOf, hasComputedKey, isAccess } from '../syntax/write-targets';
import { isReceiver, pathOf } from '../syntax/write-targets';
import type { Edits } from '../walk/edits';
import type { Frame } from '../walk/frame';
import type { WritePlan } from '../walk/write-plan';

/** The runtime takes an object in place of a key for a key that could not be read. */
const UNREADABLE_KEY = '{}';

/** Each method gives the code that will read an operand once the program has written. */
export class WriteOperands {
  /** Expressions that must run before the write. */
  readonly preparations: string[] = [];
  private readonly captures = new Map<ts.Expression, string>();

  /** With `keepsText`, nothing is captured, so the text of the targets stays as it is. */
  constructor(
    private readonly frame: Frame,
    private readonly options = { keepsText: false },
  ) {}

  /** The arguments of `write` that follow the value. `target` may be compiled code. */
  of(target: ts.Expression, plan: WritePlan, { isInPattern = false } = {}): string[] {
    const wanted = pathOf(plan.target).accesses;
    if (wanted.length === 0) return [];
    const { accesses } = pathOf(target);
    // A compiler may have moved the start of the path elsewhere, so the two are aligned at the end.
    const keys = wanted.flatMap((access, i) => {
      if (!hasComputedKey(access)) return [];
      const own = i < wanted.length - accesses.length ? undefined : accesses.at(i - wanted.length);
      return (own && this.keyOf(own)) ?? UNREADABLE_KEY;
    });
    // A lowered private field is written through a helper's object, which is not its owner.
    const isLowered = isPrivate(plan.target) && !isPrivate(target);
    const owner = isLowered ? loweredOwnerOf(target) : this.ownerOf(target, isInPattern);
    return [owner ?? 'void 0', ...(keys.length > 0 ? [`[${keys.join(',')}]`] : [])];
  }

  /** What a target in a pattern or a loop's head has been given. Most are read back afterwards. */
  storedIn(target: ts.Expression): string {
    const { frame } = this;
    const element = elementGivenTo(target);
    if (element) return this.valueOf(element)!;
    if (localDeclarationOf(target)) return target.getText();
    if (!isAccess(target) || target.expression.kind === ts.SyntaxKind.SuperKeyword) {
      return frame.call('peek');
    }
    const owner = this.ownerOf(target, true)!;
    if (!isPrivate(target)) return frame.call('peek', owner, this.keyOf(target));
    return isPrivateField(target) ? `${owner}.${target.name.text}` : frame.call('peek');
  }

  /** Call this after the targets have been visited. */
  capture(edits: Edits): void {
    for (const [node, variable] of this.captures) {
      // Without the `0,` an anonymous function would be named after the variable.
      edits.wrap(node, `(${variable}=(${isFunctionValue(node) ? '0,' : ''}`, '))');
    }
  }

  private ownerOf(target: ts.Expression, isInPattern: boolean): string | undefined {
    if (!isAccess(target)) return undefined;
    const owner = target.expression;
    if (isReceiver(unwrap(owner))) return 'this';
    // Left as it is, `a.b = …` still narrows the type of `a.b`. A pattern may assign `a` first.
    const canReadFirst = !isInPattern && localDeclarationOf(unwrap(owner)) !== undefined;
    return canReadFirst ? this.readFirst(owner) : this.valueOf(owner);
  }

  private keyOf(access: ts.AccessExpression): string | undefined {
    if (hasComputedKey(access)) return this.valueOf(access.argumentExpression);
    const key = fixedKeyOf(access);
    return key === undefined ? undefined : quote(key);
  }

  private valueOf(node: ts.Expression): string | undefined {
    if (this.options.keepsText) return this.readFirst(node);
    if (!this.captures.has(node)) this.captures.set(node, this.frame.temporaries.take());
    return this.captures.get(node);
  }

  private readFirst(node: ts.Expression): string | undefined {
    const code = harmlessRead(this.frame, node);
    if (code === undefined) return undefined;
    const variable = this.frame.temporaries.take();
    this.preparations.push(`${variable}=${code}`);
    return variable;
  }
}

/** Code that gives the value of a name or a path, and runs no getter and no proxy's trap. */
export function harmlessRead(frame: Frame, expression: ts.Expression): string | undefined {
  const node = unwrap(expression);
  if (node.kind === ts.SyntaxKind.ThisKeyword || localDeclarationOf(node)) return node.getText();
  if (!isAccess(node) || ts.isOptionalChain(node)) return undefined;
  const owner = harmlessRead(frame, node.expression);
  if (owner === undefined) return undefined;
  if (isPrivate(node)) {
    // With any other object, the read might throw.
    return owner === 'this' && isPrivateField(node) ? `this.${node.name.text}` : undefined;
  }
  const key = hasComputedKey(node)
    ? harmlessRead(frame, node.argumentExpression)
    : quote(fixedKeyOf(node)!);
  return key === undefined ? undefined : frame.call('peek', owner, key);
}

function isPrivate(
  node: ts.Node,
): node is ts.PropertyAccessExpression & { name: ts.PrivateIdentifier } {
  return ts.isPropertyAccessExpression(node) && ts.isPrivateIdentifier(node.name);
}

/** The `this` in `__privateSet(this, _x, 1)` and in `__privateWrapper(this, _x)._`. */
function loweredOwnerOf(target: ts.Expression): string | undefined {
  const call = isAccess(target) ? target.expression : target;
  const hasThis =
    ts.isCallExpression(call) &&
    call.arguments.slice(0, 2).some((argument) => isReceiver(argument));
  return hasThis ? 'this' : undefined;
}

/** The engine counts U+2028 and U+2029 as line breaks, and no line may move. */
function quote(key: string | number): string {
  return JSON.stringify(key).replace(
    /[\u2028\u2029]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16)}`,
  );
}
