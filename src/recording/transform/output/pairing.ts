// Pairs compiled code with its source, through the source map. What cannot be paired for sure is
// left unpaired: it is then not recorded, and the run says so.
import ts from 'typescript';
import { variablesOf } from '../handlers/branches';
import { isAsync, isFunctionNode, type FunctionNode } from '../syntax/nodes';
import { spanOf, type Pairing } from '../walk/walk';
import { pairFunctions } from './pair-functions';
import { findBindings, findVariables, partsOf, prologueOf, spanOfAll } from './pair-variables';
import type { Binding, Declaration } from './pair-variables';
import { findSource } from './pair-nodes';
import type { Positions } from './mappings';
import { dispatchOf, firstStatementsOf, machineOf, ownerOf } from './state-machine';

export class OutputPairing implements Pairing {
  readonly sources = new Map<ts.Node, ts.Node>();
  readonly spellings = new Map<ts.Identifier, string>();
  readonly prologueEnds = new Map<ts.Node, number>();
  readonly machines = new Map<ts.Node, ts.CallExpression>();
  /** By the declaration list or the expression statement that holds them. */
  readonly bindings = new Map<ts.Node, Binding[]>();
  /** The compiled nodes, by their sources. */
  private readonly outputs = new Map<ts.Node, ts.Node>();
  /** A state machine's own `switch` and loop. */
  private readonly dispatchers = new Set<ts.Node>();

  /** `isWanted` says which nodes of the source may record something. */
  constructor(
    private readonly positions: Positions,
    private readonly isWanted: (written: ts.Node) => boolean,
  ) {
    const functions = pairFunctions(positions);
    for (const [compiled, written] of functions) this.add(compiled, written);
    for (const [compiled, written] of functions) this.pairFunction(compiled, written);
    // With a list, not by recursion: generated code has chains of thousands of operators.
    const pending: ts.Node[] = [positions.output];
    for (let node; (node = pending.pop());) {
      this.pairNode(node);
      this.pairBindings(node);
      const children: ts.Node[] = [];
      node.forEachChild((child) => void children.push(child));
      for (const child of children.reverse()) pending.push(child);
    }
  }

  private add(compiled: ts.Node, written: ts.Node): void {
    this.sources.set(compiled, written);
    this.outputs.set(written, compiled);
  }

  private pairFunction(compiled: FunctionNode, written: FunctionNode): void {
    const isLowered = isAsync(written) && !isAsync(compiled);
    const machine = isLowered && !compiled.asteriskToken ? machineOf(compiled) : undefined;
    if (machine) {
      this.machines.set(compiled, machine.call);
      let at: ts.Node | undefined = dispatchOf(machine);
      for (; at && at !== machine.step; at = at.parent) this.dispatchers.add(at);
    }
    if (written.parameters.length === 0) return;
    const heads = [
      ...(isLowered ? this.wrapperHeads(compiled, written) : []),
      ...compiled.parameters,
    ];
    const statements = machine ? firstStatementsOf(compiled, machine) : statementsOf(compiled.body);
    this.pairVariables(compiled, heads, statements, written.parameters, written.body);
  }

  /** An async function's parameters may have stayed with the plain function around its body. */
  private wrapperHeads(compiled: FunctionNode, { parameters }: FunctionNode): ts.Node[] {
    const wrapper = ts.findAncestor(compiled.parent, isFunctionNode);
    if (!wrapper || this.sources.has(wrapper)) return [];
    return [...wrapper.parameters, ...statementsOf(wrapper.body)].filter(
      (node) =>
        node.end <= compiled.pos && this.positions.overlaps(spanOf(node), spanOfAll(parameters)),
    );
  }

  /** `heads` and the first `statements` of `compiled` set the variables that `body` then uses. */
  private pairVariables(
    compiled: ts.Node,
    heads: readonly ts.Node[],
    statements: readonly ts.Statement[],
    declarations: readonly Declaration[],
    body: ts.Node,
  ): void {
    if (declarations.length === 0) return;
    const prologue = prologueOf(this.positions, statements, declarations, body);
    if (prologue.length > 0) this.prologueEnds.set(compiled, prologue.at(-1)!.end);
    this.spell(findVariables(this.positions, declarations, [...heads, ...prologue]));
  }

  private spell(spellings: Map<ts.Identifier, string>): void {
    for (const [name, spelling] of spellings) this.spellings.set(name, spelling);
  }

  private pairNode(compiled: ts.Node): void {
    if (this.dispatchers.has(compiled)) return;
    const written = findSource(this.positions, compiled, (one) => this.isFree(one, compiled));
    if (!written) return;
    this.add(compiled, written);
    if (ts.isIterationStatement(compiled, false)) {
      const loop = written as ts.IterationStatement;
      const statements = statementsOf(compiled.statement);
      this.pairVariables(
        compiled,
        variablesOf(compiled),
        statements,
        variablesOf(loop),
        loop.statement,
      );
    } else if (ts.isTryStatement(compiled)) {
      const [clause, source] = [compiled.catchClause!, (written as ts.TryStatement).catchClause!];
      const { statements } = clause.block;
      this.pairVariables(compiled, caughtBy(clause), statements, caughtBy(source), source.block);
    }
  }

  private pairBindings(holder: ts.Node): void {
    const found = findBindings(this.positions, partsOf(holder)).filter(({ source, parts }) => {
      if (!this.isFree(source, holder)) return false;
      // Not so the `exports.x = void 0` at the top of a module. A machine has only the awaited value.
      const hasValue = this.positions.overlaps(spanOfAll(parts), spanOf(source.initializer!));
      return hasValue || this.machines.has(ownerOf(holder) ?? holder);
    });
    for (const { source, spellings } of found) {
      this.outputs.set(source, holder);
      this.spell(spellings);
    }
    if (found.length > 0) this.bindings.set(holder, found);
  }

  /** Whether `written` still needs a pair, and `compiled` lies where that could be. */
  private isFree(written: ts.Node, compiled: ts.Node): boolean {
    if (this.outputs.has(written) || !this.isWanted(written)) return false;
    // A log makes sense under any scope. All else would mislead without its own function's.
    if (ts.isCallExpression(written)) return true;
    const owner = ts.findAncestor(written, isFunctionNode);
    if (!owner) return true;
    const host = this.outputs.get(owner);
    if (!host || compiled.pos < host.pos || compiled.end > host.end) return false;
    // A state machine cuts a branch or a loop into pieces at each `await`.
    return !this.machines.has(host) || ts.isVariableDeclaration(written) || !awaits(written);
  }
}

function statementsOf(body: ts.Node): readonly ts.Statement[] {
  return ts.isBlock(body) ? body.statements : [];
}

function caughtBy({ variableDeclaration }: ts.CatchClause): ts.VariableDeclaration[] {
  return variableDeclaration ? [variableDeclaration] : [];
}

function awaits(node: ts.Node): boolean {
  if (ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword) return true;
  return !isFunctionNode(node) && (node.forEachChild(awaits) ?? false);
}
