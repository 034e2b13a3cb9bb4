// Pairs the nodes of compiled code with those of its source, through the source map. A node whose
// source is in doubt stays unpaired. It then records nothing, and the run says so.
import ts from 'typescript';
import { descendants, isAsync, isAwait, isFunctionNode, loopVariables } from '../syntax/nodes';
import type { FunctionNode, VariableOrParameter } from '../syntax/nodes';
import { nodeAt, offsetsOf, offsetsOfAll } from '../syntax/offsets';
import type { Pairing } from '../walk/pairing';
import type { WritePlan } from '../walk/write-plan';
import type { Mappings } from './mappings';
import { pairFunctions } from './pair-functions';
import { findSource } from './pair-nodes';
import { findBindings, findPrologue, findVariableReads, partsOf } from './pair-variables';
import type { CompiledBinding, VariableReads } from './pair-variables';
import { pairWrites } from './pair-writes';
import {
  enclosingFunction,
  firstStatementsOf,
  stateMachineOf,
  stateSwitchOf,
} from './state-machine';

export class OutputPairing implements Pairing {
  readonly sources = new Map<ts.Node, ts.Node>();
  readonly variableReads: VariableReads = new Map();
  readonly prologueEnds = new Map<ts.Node, number>();
  readonly stateMachines = new Map<ts.Node, ts.CallExpression>();
  readonly writes: Map<ts.Node, WritePlan>;
  /** Keyed by the compiled declaration list or expression statement that holds the bindings. */
  readonly bindings = new Map<ts.Node, CompiledBinding[]>();
  /** Maps each source node that has been paired to its compiled node. */
  private readonly compiledNodes = new Map<ts.Node, ts.Node>();
  /** The `switch` that drives a state machine, and any loop around it. They have no source. */
  private readonly stateMachineNodes = new Set<ts.Node>();

  /** `mayRecord` says which source nodes are worth pairing. */
  constructor(
    private readonly mappings: Mappings,
    private readonly mayRecord: (source: ts.Node) => boolean,
    writePlans: Map<ts.Node, WritePlan>,
  ) {
    this.writes = pairWrites(mappings, writePlans);
    const functions = pairFunctions(mappings);
    for (const [compiled, source] of functions) this.addPair(compiled, source);
    for (const [compiled, source] of functions) this.pairFunctionParts(compiled, source);
    for (const node of descendants(mappings.compiled)) {
      this.pairNode(node);
      this.pairBindings(node);
    }
  }

  originsOf(compiled: ts.Node): ts.Node[] {
    const { mappings } = this;
    const origins = mappings.originsIn(offsetsOf(compiled)).filter((origin) => origin >= 0);
    return origins.map((origin) => nodeAt(mappings.source, origin));
  }

  private addPair(compiled: ts.Node, source: ts.Node): void {
    this.sources.set(compiled, source);
    this.compiledNodes.set(source, compiled);
  }

  /** Finds a paired function's state machine, if it has one, and its parameters. */
  private pairFunctionParts(compiled: FunctionNode, source: FunctionNode): void {
    const wasAsync = isAsync(source) && !isAsync(compiled);
    const machine = wasAsync && !compiled.asteriskToken ? stateMachineOf(compiled) : undefined;
    if (machine) {
      this.stateMachines.set(compiled, machine.call);
      let node: ts.Node | undefined = stateSwitchOf(machine);
      for (; node && node !== machine.step; node = node.parent) this.stateMachineNodes.add(node);
    }
    if (source.parameters.length === 0) return;
    const inWrapper = wasAsync ? this.parametersInWrapper(compiled, source) : [];
    const head = [...inWrapper, ...compiled.parameters];
    const statements = machine ? firstStatementsOf(compiled, machine) : statementsOf(compiled.body);
    this.pairVariables(compiled, head, statements, source.parameters, source.body);
  }

  /** An async function's parameters may have stayed with the plain function that wraps its body. */
  private parametersInWrapper(compiled: FunctionNode, source: FunctionNode): ts.Node[] {
    const wrapper = ts.findAncestor(compiled.parent, isFunctionNode);
    if (!wrapper || this.sources.has(wrapper)) return [];
    const parameters = offsetsOfAll(source.parameters);
    return [...wrapper.parameters, ...statementsOf(wrapper.body)].filter(
      (node) => node.end <= compiled.pos && this.mappings.comesFrom(offsetsOf(node), parameters),
    );
  }

  private pairNode(compiled: ts.Node): void {
    if (this.stateMachineNodes.has(compiled)) return;
    const source = findSource(this.mappings, compiled, (node) => this.canPair(node, compiled));
    if (!source) return;
    this.addPair(compiled, source);
    if (ts.isIterationStatement(compiled, false)) {
      const loop = source as ts.IterationStatement;
      const head = loopVariables(compiled);
      const statements = statementsOf(compiled.statement);
      this.pairVariables(compiled, head, statements, loopVariables(loop), loop.statement);
    } else if (ts.isTryStatement(compiled)) {
      const clause = (source as ts.TryStatement).catchClause!;
      const head = caughtBy(compiled.catchClause!);
      const { statements } = compiled.catchClause!.block;
      this.pairVariables(compiled, head, statements, caughtBy(clause), clause.block);
    }
  }

  /**
   * Finds the variables that a function, loop or `catch` in the source declares for its body. The
   * compiled code sets them in its `head`, or in the first of its body's `statements`.
   */
  private pairVariables(
    compiled: ts.Node,
    head: readonly ts.Node[],
    statements: readonly ts.Statement[],
    sourceDeclarations: readonly VariableOrParameter[],
    sourceBody: ts.Node,
  ): void {
    if (sourceDeclarations.length === 0) return;
    const { mappings } = this;
    const prologue = findPrologue(mappings, statements, sourceDeclarations, sourceBody);
    if (prologue.length > 0) this.prologueEnds.set(compiled, prologue.at(-1)!.end);
    this.addReads(findVariableReads(mappings, sourceDeclarations, [...head, ...prologue]));
  }

  private pairBindings(container: ts.Node): void {
    const bindings = findBindings(this.mappings, partsOf(container)).filter(({ source, parts }) => {
      if (!this.canPair(source, container)) return false;
      // The value must come from the initializer, which rules out the `exports.x = void 0` at the
      // top of a module. A state machine is excused: its `x = _a.sent()` has no initializer left.
      if (this.mappings.comesFrom(offsetsOfAll(parts), offsetsOf(source.initializer!))) return true;
      const fn = enclosingFunction(container);
      return fn !== undefined && this.stateMachines.has(fn);
    });
    for (const { source, variableReads } of bindings) {
      this.compiledNodes.set(source, container);
      this.addReads(variableReads);
    }
    if (bindings.length > 0) this.bindings.set(container, bindings);
  }

  private addReads(reads: VariableReads): void {
    for (const [name, code] of reads) this.variableReads.set(name, code);
  }

  /** Whether `source` still needs a pair, and `compiled` is in the right function to be that. */
  private canPair(source: ts.Node, compiled: ts.Node): boolean {
    if (this.compiledNodes.has(source) || !this.mayRecord(source)) return false;
    // A log makes sense under any scope. Any other entry would mislead outside its own function.
    if (ts.isCallExpression(source)) return true;
    const sourceFunction = ts.findAncestor(source, isFunctionNode);
    if (!sourceFunction) return true;
    const fn = this.compiledNodes.get(sourceFunction);
    if (!fn || compiled.pos < fn.pos || compiled.end > fn.end) return false;
    // A state machine cuts a branch or a loop into pieces at each `await`.
    return (
      !this.stateMachines.has(fn) || ts.isVariableDeclaration(source) || !containsAwait(source)
    );
  }
}

function statementsOf(body: ts.Node): readonly ts.Statement[] {
  return ts.isBlock(body) ? body.statements : [];
}

function caughtBy({ variableDeclaration }: ts.CatchClause): ts.VariableDeclaration[] {
  return variableDeclaration ? [variableDeclaration] : [];
}

/** An `await` in a nested function does not count. */
function containsAwait(node: ts.Node): boolean {
  if (isAwait(node)) return true;
  return !isFunctionNode(node) && (node.forEachChild(containsAwait) ?? false);
}
