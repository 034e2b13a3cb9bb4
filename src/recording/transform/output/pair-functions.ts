// Finds the compiled function that holds the body of each function of the source.
import ts from 'typescript';
import { isAsync, isFunctionNode, type FunctionNode } from '../syntax/nodes';
import { spanOf, type Span } from '../walk/walk';
import { contains, nodeAt, type Positions } from './mappings';
import { machineOf, ownerOf } from './state-machine';

/** What is known of a compiled function that has some code of a source function. */
interface Candidate {
  /** Its name, parameters or opening brace came from those of the source function. */
  sharesHead: boolean;
}

/** Returns the source functions by their compiled ones. */
export function pairFunctions(positions: Positions): Map<FunctionNode, FunctionNode> {
  const pairs = new Map<FunctionNode, FunctionNode>();
  for (const [written, candidates] of candidatesOf(positions)) {
    const free = [...candidates].filter(([fn]) => !pairs.has(fn) && canBeBodyOf(fn, written));
    const best = bestOf(positions, written, free);
    if (best) pairs.set(best, written);
  }
  return pairs;
}

function candidatesOf(positions: Positions): Map<FunctionNode, Map<FunctionNode, Candidate>> {
  const found = new Map<FunctionNode, Map<FunctionNode, Candidate>>();
  for (const [offset, origin] of positions.all()) {
    const written = functionAround(nodeAt(positions.source, origin), origin);
    const around = written && functionAround(nodeAt(positions.output, offset), offset);
    const compiled = around && ownerOf(around);
    if (!written || !compiled) continue;
    const candidates = found.get(written) ?? new Map<FunctionNode, Candidate>();
    const candidate = candidates.get(compiled) ?? { sharesHead: false };
    candidate.sharesHead ||=
      contains(headOf(written), origin) && contains(headOf(compiled), offset);
    found.set(written, candidates.set(compiled, candidate));
  }
  return found;
}

function functionAround(node: ts.Node, offset: number): FunctionNode | undefined {
  const isAround = (at: ts.Node): at is FunctionNode =>
    isFunctionNode(at) && at.getStart() <= offset;
  return ts.findAncestor(node, isAround);
}

function headOf(fn: FunctionNode): Span {
  return { start: fn.getStart(), end: fn.body.getStart() + (ts.isBlock(fn.body) ? 1 : 0) };
}

/**
 * For an older target, an async function becomes a plain one that hands a generator or a state
 * machine to a helper. The body is in that, and the plain function is left alone.
 */
function canBeBodyOf(compiled: FunctionNode, written: FunctionNode): boolean {
  const isGenerator = compiled.asteriskToken !== undefined;
  if (written.asteriskToken) return isGenerator && (isAsync(written) || !isAsync(compiled));
  if (!isAsync(written)) return !isGenerator && !isAsync(compiled);
  return isAsync(compiled) ? !isGenerator : isGenerator || machineOf(compiled) !== undefined;
}

/**
 * The best candidate has most of the source function and little else. That passes over what a
 * compiler puts around it, such as an ES5 class, and inside it, such as a loop's body.
 */
function bestOf(
  positions: Positions,
  written: FunctionNode,
  candidates: [FunctionNode, Candidate][],
): FunctionNode | undefined {
  const measured = candidates
    .map(([fn, { sharesHead }]) => ({
      fn,
      sharesHead,
      ...positions.count(spanOf(fn), spanOf(written)),
    }))
    .filter(({ sharesHead, shared, all }) => sharesHead || 2 * shared > all);
  const most = Math.max(...measured.map(({ shared }) => shared));
  const score = ({ sharesHead, shared, all }: (typeof measured)[number]): number =>
    shared / most + shared / all / 2 + (sharesHead ? 1 : 0);
  return measured.sort((a, b) => score(b) - score(a))[0]?.fn;
}
