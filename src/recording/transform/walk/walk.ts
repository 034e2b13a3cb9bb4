import type ts from 'typescript';
import type { Point } from '../../../common/model/location';
import type { SiteIndex, SiteKind, SiteSpec } from '../../../common/model/site';
import type { ApiUses } from '../api/api-uses';
import type { Markers } from '../markers/find-markers';
import type { Lines } from '../parse';
import { annotationText } from '../syntax/annotations';
import type { OffsetRange } from '../syntax/offsets';
import { filterSubjects, type WalkContext } from './context';
import { Edits } from './edits';
import type { Pairing } from './pairing';
import type { WritePlan } from './write-plan';

/** Works out a node's context from that of its parent, and passes the node to its handler. */
export type Visitor = (walk: Walk, node: ts.Node, outer: WalkContext) => void;

/** Fields of a new site that differ from the defaults, and the annotation of what it records. */
type SiteDetails = Partial<SiteSpec> & { type?: ts.TypeNode };

const SCOPE_KINDS: SiteKind[] = ['function', 'binding', 'branch', 'loop', 'iteration'];

/**
 * One pass over a file, in which the handlers collect sites and edits.
 *
 * The file is either a source or, with a `pairing`, a compiler's output. One handler serves both if
 * it decides what to record, and under which name and location, from `sourceOf(node)`, reads
 * variables through `variableRead`, and puts its edits on `node` itself.
 */
export class Walk {
  readonly edits = new Edits();
  readonly sites: SiteSpec[] = [];
  /**
   * The functions that are written in place as the callback of `log.entry`, `log.block` or
   * `log.withLevel`. Each maps to the site of the scope that it runs in, if the log has one.
   */
  readonly logCallbacks = new Map<ts.Node, SiteIndex | undefined>();
  /** In a walk over a source, the plan for each target of a write that is to be recorded. */
  readonly writePlans = new Map<ts.Node, WritePlan>();
  /** Where the parameters, loop variables and caught errors that have a site are declared. */
  readonly parameterOffsets = new Set<number>();
  /** Whether any write has a site under `debug`, where the runtime limits how many are kept. */
  limitsWrites = false;
  private variableCount = 0;

  constructor(
    private readonly visitor: Visitor,
    /** Every name that trace code declares starts with this, and no name of the program does. */
    readonly prefix: string,
    readonly compileLevel: number,
    readonly markers: Markers,
    readonly api: ApiUses,
    private readonly lines: Lines,
    readonly topLevelContext: WalkContext,
    readonly pairing?: Pairing,
  ) {}

  visit(node: ts.Node | undefined, context: WalkContext): void {
    if (node) this.visitor(this, node, context);
  }

  visitChildren(node: ts.Node, context: WalkContext): void {
    node.forEachChild((child) => this.visit(child, context));
  }

  /** The source node that `node` came from. Code that the compiler added has none. */
  sourceOf<T extends ts.Node>(node: T): T | undefined {
    return this.pairing ? (this.pairing.sources.get(node) as T | undefined) : node;
  }

  /** The code that reads a source variable, unless the compiled code has no such variable. */
  variableRead(name: ts.Identifier): string | undefined {
    return this.pairing ? this.pairing.variableReads.get(name) : name.text;
  }

  /**
   * If the compiled `node` has a prologue, inserts `code` after it and returns `''`. Otherwise
   * returns `code`, for the caller to put at the start of the body.
   */
  insertAfterPrologue(node: ts.Node, code: string): string {
    const end = this.pairing?.prologueEnds.get(node);
    if (end === undefined || code === '') return code;
    this.edits.after(end, `;${code}`);
    return '';
  }

  /** Whether a marker applies here that is neither `off` nor above the compile level. */
  isOn({ marker }: WalkContext): boolean {
    return marker !== undefined && marker.mode !== 'off' && marker.level <= this.compileLevel;
  }

  recordsValues(context: WalkContext): boolean {
    return this.isOn(context) && context.marker?.mode !== 'diagn';
  }

  recordsControlFlow(context: WalkContext): boolean {
    return this.isOn(context) && context.marker?.mode === 'track' && !context.isOutsideBody;
  }

  /** Whether to record the variable `name`, or the result of the function `name`. */
  recordsName(context: WalkContext, name: string, isAnnotated: boolean): boolean {
    const { marker } = context;
    const isWanted = isAnnotated || marker?.all === true;
    return isWanted && this.recordsValues(context) && !marker?.skip?.includes(name);
  }

  /** `offsets` are in the source, even when the walk is over compiled code. */
  addSite(
    kind: SiteKind,
    name: string,
    offsets: OffsetRange,
    context: WalkContext,
    { type, ...overrides }: SiteDetails = {},
  ): SiteIndex {
    const { marker, frame } = context;
    const index = this.sites.length as SiteIndex;
    if (!context.isOutsideBody) {
      frame.needsActivation = true;
      frame.sites.push(index);
    }
    if (SCOPE_KINDS.includes(kind)) frame.hasScopes = true;
    if (kind === 'parameter') this.parameterOffsets.add(offsets.start);
    const range = this.lines.range(offsets.start, offsets.end);
    const site: SiteSpec = {
      kind,
      name,
      mode: marker && marker.mode !== 'off' ? marker.mode : 'diagn',
      level: marker?.level ?? 1,
      startLine: range.startLine,
      startColumn: range.startColumn,
      endLine: range.endLine,
      endColumn: range.endColumn,
      slot: context.slot,
      markerLine: marker?.line ?? 0,
      subjects: context.enclosingName ? filterSubjects(context) : [name],
      annotation: marker?.types ? annotationText(type) : undefined,
      flat: marker?.show,
      maxDepth: marker?.maxDepth,
      maxChildren: marker?.maxChildren,
      nan: marker?.nan,
    };
    if (kind === 'write' && site.mode === 'debug') this.limitsWrites = true;
    this.sites.push(Object.assign(site, overrides));
    return index;
  }

  /** The line and column of an offset in the source. */
  pointAt(offset: number): Point {
    const { startLine, startColumn } = this.lines.range(offset, offset);
    return { line: startLine, column: startColumn };
  }

  /** A name for a variable of the trace code, unique in the file. */
  newVariable(): string {
    this.variableCount++;
    return `${this.prefix}s${this.variableCount}`;
  }
}
