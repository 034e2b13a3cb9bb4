// ppx_minidebug 2's PrintBox form: a box-drawn tree for each root, with or without values first.
import { withoutReturns } from '../../../common/files/text-lines';
import { parseDurationNs } from '../../../common/model/duration';
import { quotedLocation } from '../../../common/model/quoted-locations';
import { BoxNodes, DURATION, headerIn, isPlace, type BoxNode } from './box-nodes';
import { isResultOf, splitValue, type Holder, type LogTree } from './log-tree';

/** What a node is can depend on its first two children, and on whether the second has any. */
const LOOKAHEAD = 4;
const RESULT_GROUP = /^<(values|returns)>$/;
const ANONYMOUS = /^(<function -- |fun:)/;

interface Frame {
  depth: number;
  holder: Holder;
  /** The nearest scope. */
  scope: Holder;
  kind: 'scope' | 'parts' | 'results';
  /** From a header with values first. */
  result?: string;
  endNs?: number;
  isComplete: boolean;
}

export class PrintBoxParser {
  private readonly nodes = new BoxNodes((node) => this.takeNode(node));
  private readonly ahead: BoxNode[] = [];
  private readonly open: Frame[] = [];

  constructor(private readonly tree: LogTree) {}

  take(line: string): void {
    this.nodes.take(line);
  }

  finish(): void {
    this.nodes.finish();
    while (this.ahead.length > 0) this.step();
    this.closeFrom(0);
  }

  private takeNode(node: BoxNode): void {
    if (this.ahead.push(node) >= LOOKAHEAD) this.step();
  }

  private step(): void {
    const { tree, ahead } = this;
    const node = ahead.shift()!;
    const parent = this.enter(node);
    const holder = parent?.holder ?? tree.top;
    const scope = parent?.scope ?? tree.top;
    const isChild = (other?: BoxNode): boolean => other?.depth === node.depth + 1;
    const hasChildren = isChild(ahead[0]);
    const [text, ns] = withoutDuration(node.text);
    const own = headerIn(text);
    const place = hasChildren && isPlace(ahead[0]!.text) ? ahead.shift() : undefined;
    const frame = { depth: node.depth, holder, scope, isComplete: place?.isLast ?? !hasChildren };

    if (place || own?.name !== undefined) {
      const { at, tags, name: given } = place ? headerIn(place.text)! : own!;
      const [resultName] = place ? splitValue(text) : [''];
      let name = given ?? (resultName || text);
      const [second, third] = ahead;
      // With its result in the header, an anonymous function's own name comes as a child.
      if (resultName && isChild(second) && (third?.depth ?? 0) <= second!.depth) {
        const [repeated] = withoutDuration(second!.text);
        if (ANONYMOUS.test(repeated) && !splitValue(repeated)[0]) {
          name = repeated;
          frame.isComplete = ahead.shift()!.isLast;
        }
      }
      const opened = tree.open(scope, name, quotedLocation(at), tree.timeIn(tags));
      const result = resultName && text !== `${resultName} =` ? text : undefined;
      const endNs = ns === undefined ? undefined : opened.startNs + ns;
      this.open.push({ ...frame, kind: 'scope', holder: opened, scope: opened, result, endNs });
    } else if (node.isLoose && !splitValue(node.text)[0]) tree.output(holder, node.text);
    else if (hasChildren && RESULT_GROUP.test(text)) this.open.push({ ...frame, kind: 'results' });
    else {
      const mayBeResult = parent?.kind === 'scope' && parent.result === undefined;
      const isResult =
        parent?.kind === 'results' ||
        (mayBeResult && isResultOf(scope.name, node.text, node.isLast));
      const value = tree.value(holder, node.text, isResult, hasChildren);
      if (hasChildren) this.open.push({ ...frame, kind: 'parts', holder: value });
    }
  }

  /** Returns its parent. */
  private enter({ depth, isLast }: BoxNode): Frame | undefined {
    this.closeFrom(depth);
    const parent = this.open.at(-1);
    if (parent) parent.isComplete = isLast;
    return parent;
  }

  private closeFrom(depth: number): void {
    const { open, tree } = this;
    for (let isCut = false; (open.at(-1)?.depth ?? -1) >= depth;) {
      const { kind, holder, result, endNs, isComplete } = open.pop()!;
      isCut ||= !isComplete;
      tree.run.isUnfinished ||= isCut;
      if (kind !== 'scope') continue;
      if (result !== undefined) tree.value(holder, result, true);
      if (!isCut || endNs !== undefined) tree.close(holder, endNs);
    }
  }
}

/** A duration ends the first line of a header, past the widest of its lines. */
function withoutDuration(text: string): [text: string, ns?: number] {
  const end = text.includes('\n') ? text.indexOf('\n') : text.length;
  const match = DURATION.exec(text.slice(Math.max(0, end - 40), end));
  if (!match) return [text];
  let cut = end - match[0].length;
  while (text[cut - 1] === ' ' && !(text[cut - 2] === '=' && end < text.length)) cut--;
  const ns = Math.round(parseDurationNs(match[1]!) ?? 0);
  return [withoutReturns(text.slice(0, cut)) + text.slice(end), ns];
}
