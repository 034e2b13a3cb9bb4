// Finds, for each function in the source, the compiled function that holds its body.
import ts from 'typescript';
import { isAsync, isFunctionNode, type FunctionNode } from '../syntax/nodes';
import { contains, nodeAt, offsetsOf, type OffsetRange } from '../syntax/offsets';
import type { MappingCounts, Mappings } from './mappings';
import { enclosingFunction, stateMachineOf } from './state-machine';

/** A compiled function that has some code from a source function. */
interface Candidate {
  compiled: FunctionNode;
  /** Whether its name, parameters or opening brace came from those of the source function. */
  sharesHead: boolean;
}

/** Returns a map from each compiled function to its source function. */
export function pairFunctions(mappings: Mappings): Map<FunctionNode, FunctionNode> {
  const pairs = new Map<FunctionNode, FunctionNode>();
  for (const [source, candidates] of candidatesBySource(mappings)) {
    const possible = [...candidates.values()].filter(
      ({ compiled }) => !pairs.has(compiled) && canHoldBodyOf(compiled, source),
    );
    const best = bestCandidate(mappings, source, possible);
    if (best) pairs.set(best, source);
  }
  return pairs;
}

/** The inner maps are keyed by the compiled function. */
function candidatesBySource(mappings: Mappings): Map<FunctionNode, Map<FunctionNode, Candidate>> {
  const bySource = new Map<FunctionNode, Map<FunctionNode, Candidate>>();
  for (const { offset, origin } of mappings.all()) {
    const source = functionAt(mappings.source, origin);
    if (!source) continue;
    const innermost = functionAt(mappings.compiled, offset);
    const compiled = innermost && enclosingFunction(innermost);
    if (!compiled) continue;
    const candidates = bySource.get(source) ?? new Map<FunctionNode, Candidate>();
    const candidate = candidates.get(compiled) ?? { compiled, sharesHead: false };
    candidate.sharesHead ||= contains(headOf(source), origin) && contains(headOf(compiled), offset);
    candidates.set(compiled, candidate);
    bySource.set(source, candidates);
  }
  return bySource;
}

/** The innermost function at `offset`. The comments before a function are not part of it. */
function functionAt(file: ts.SourceFile, offset: number): FunctionNode | undefined {
  const isStartedFunction = (node: ts.Node): node is FunctionNode =>
    isFunctionNode(node) && node.getStart() <= offset;
  return ts.findAncestor(nodeAt(file, offset), isStartedFunction);
}

/** The text before the body, and the body's opening brace. */
function headOf(fn: FunctionNode): OffsetRange {
  return { start: fn.getStart(), end: fn.body.getStart() + (ts.isBlock(fn.body) ? 1 : 0) };
}

/**
 * For an older target, an async function becomes a plain wrapper that hands a generator or a state
 * machine to a helper. The body is then in that generator or machine, and the wrapper is left
 * alone.
 */
function canHoldBodyOf(compiled: FunctionNode, source: FunctionNode): boolean {
  const isGenerator = compiled.asteriskToken !== undefined;
  if (source.asteriskToken) return isGenerator && (isAsync(source) || !isAsync(compiled));
  if (!isAsync(source)) return !isGenerator && !isAsync(compiled);
  return isAsync(compiled) ? !isGenerator : isGenerator || stateMachineOf(compiled) !== undefined;
}

/**
 * The best candidate has most of the source function's code, and little other code. That rules out
 * the functions that a compiler adds around it, as for an ES5 class, and inside it, as for a loop.
 */
function bestCandidate(
  mappings: Mappings,
  source: FunctionNode,
  candidates: Candidate[],
): FunctionNode | undefined {
  const plausible = candidates
    .map((candidate) => ({
      ...candidate,
      ...mappings.count(offsetsOf(candidate.compiled), offsetsOf(source)),
    }))
    .filter(({ sharesHead, shared, total }) => sharesHead || shared > total / 2);
  const mostShared = Math.max(...plausible.map(({ shared }) => shared));
  const score = ({ sharesHead, shared, total }: Candidate & MappingCounts): number => {
    const coverage = shared / mostShared;
    const purity = shared / total;
    return coverage + purity / 2 + (sharesHead ? 1 : 0);
  };
  return plausible.sort((a, b) => score(b) - score(a))[0]?.compiled;
}
