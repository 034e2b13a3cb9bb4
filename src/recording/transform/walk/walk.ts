import type ts from 'typescript';
import type { SiteKind, SiteSpec } from '../../../common/model/site';
import { annotationText } from '../syntax/annotations';
import type { ApiUses } from '../api/api-uses';
import { Edits } from './edits';
import type { Frame } from './frame';
import type { Marker } from '../../../common/settings/marker-words';
import type { Markers } from '../markers/find-markers';
import type { Lines } from '../parse';

export type Region = Marker & {
  level: number;
  /** The line of its marker, or 0 under `auto`. */
  line: number;
};

/** For a walk over a compiler's output: what its parts were in the source. */
export interface Pairing {
  /** The source nodes, by the nodes that they were compiled to. */
  sources: Map<ts.Node, ts.Node>;
  /** The code that reads a source's variable: `x`, or perhaps `x_1` or `exports.x`. */
  spellings: Map<ts.Identifier, string>;
  /** For a function, loop or `catch` whose variables are set by its first statements: their end. */
  prologueEnds: Map<ts.Node, number>;
  /** For an async function that became a state machine: the call that makes the machine. */
  machines: Map<ts.Node, ts.CallExpression>;
}

/** What holds at one point of the source. */
export interface Place {
  /** The marker in force. */
  region: Region | undefined;
  /** Whether a function found here is one that the marker stands before, not one nested in it. */
  isMarked: boolean;
  frame: Frame;
  /** How many of the frame's scopes are open here. */
  slot: number;
  /** The variable that holds the scope that a log here is written in. */
  lexical: string | undefined;
  /** The nearest named function, for the filters. */
  owner: string | undefined;
  /** In a parameter list or a class's own expressions, where the frame's variables must not be. */
  isDetached: boolean;
}

export interface Span {
  start: number;
  end: number;
}

export type Visitor = (walk: Walk, node: ts.Node, place: Place) => void;

const SCOPES: SiteKind[] = ['function', 'binding', 'branch', 'loop', 'iteration'];

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: node.end };
}

/** A method answers to `Class.name` and to `name`. */
export function subjectsOf({ owner }: Place): string[] {
  return owner ? [...new Set([owner, owner.slice(owner.lastIndexOf('.') + 1)])] : [];
}

/**
 * The state of one pass over a file. The source decides what is recorded, and under which name and
 * location. The edits go into the file that is walked, which with a `pairing` is compiled code.
 */
export class Walk {
  readonly edits = new Edits();
  readonly sites: SiteSpec[] = [];
  /** The literal callbacks of `log.entry` and its like, with the site whose scope they run in. */
  readonly callbacks = new Map<ts.Node, number | undefined>();
  private variables = 0;

  constructor(
    private readonly visitor: Visitor,
    readonly prefix: string,
    readonly compileLevel: number,
    readonly markers: Markers,
    readonly api: ApiUses,
    private readonly lines: Lines,
    readonly pairing?: Pairing,
  ) {}

  /** `undefined` for code that the compiler has made up. */
  sourceOf<T extends ts.Node>(node: T): T | undefined {
    return this.pairing ? (this.pairing.sources.get(node) as T | undefined) : node;
  }

  /** `undefined` if the compiled code has no such variable. */
  spellingOf(name: ts.Identifier): string | undefined {
    return this.pairing ? this.pairing.spellings.get(name) : name.text;
  }

  /** Puts `code` after the prologue of `node`. If there is none, returns it to be put first. */
  afterPrologue(node: ts.Node, code: string): string {
    const end = this.pairing?.prologueEnds.get(node);
    if (end === undefined || code === '') return code;
    this.edits.after(end, `;${code}`);
    return '';
  }

  visit(node: ts.Node | undefined, place: Place): void {
    if (node) this.visitor(this, node, place);
  }

  visitChildren(node: ts.Node, place: Place): void {
    node.forEachChild((child) => this.visit(child, place));
  }

  /** Whether the marker in force is compiled in at all. */
  isOn({ region }: Place): boolean {
    return region !== undefined && region.mode !== 'off' && region.level <= this.compileLevel;
  }

  recordsValues(place: Place): boolean {
    return this.isOn(place) && place.region?.mode !== 'diagn';
  }

  tracks(place: Place): boolean {
    return this.isOn(place) && place.region?.mode === 'track' && !place.isDetached;
  }

  wantsName(place: Place, name: string, isAnnotated: boolean): boolean {
    const { region } = place;
    const isWanted = isAnnotated || region?.all === true;
    return isWanted && this.recordsValues(place) && !region?.skip?.includes(name);
  }

  /** Adds a site, and returns the index that code names it by. */
  site(
    kind: SiteKind,
    name: string,
    span: Span,
    place: Place,
    { type, ...extra }: Partial<SiteSpec> & { type?: ts.TypeNode } = {},
  ): number {
    const { region, frame } = place;
    if (!place.isDetached) {
      frame.isUsed = true;
      frame.sites.push(this.sites.length);
    }
    if (SCOPES.includes(kind)) frame.hasScopes = true;
    const { startLine, startColumn, endLine, endColumn } = this.lines.range(span.start, span.end);
    const site: SiteSpec = {
      kind,
      name,
      mode: region && region.mode !== 'off' ? region.mode : 'diagn',
      level: region?.level ?? 1,
      startLine,
      startColumn,
      endLine,
      endColumn,
      slot: place.slot,
      markerLine: region?.line ?? 0,
      subjects: place.owner ? subjectsOf(place) : [name],
      annotation: region?.types ? annotationText(type) : undefined,
      flat: region?.show,
      maxDepth: region?.maxDepth,
      maxChildren: region?.maxChildren,
      nan: region?.nan,
    };
    return this.sites.push(Object.assign(site, extra)) - 1;
  }

  newVariable(): string {
    return `${this.prefix}s${++this.variables}`;
  }

  /** The place inside a scope that opens at `place`. */
  inside(place: Place, lexical = place.lexical): Place {
    return { ...place, slot: place.slot + 1, lexical };
  }
}
