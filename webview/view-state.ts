// The state of the page that the user controls. Components read `view`, and change it by `update`.
import { ROOTS, type ScopeId } from '../src/common/model/ids';
import type { Plottable } from '../src/common/model/numbers';
import type {
  CompareRequest,
  TreeCursor,
  FlameOrder,
  FunctionColumn,
  NamedObject,
  NonFiniteKind,
  TreeOptions,
  Unfolded,
} from '../src/common/model/protocol';
import { host } from './host/host';
import type { Transport } from './host/transport';

/** A search as the user has typed it. */
export interface SearchDraft {
  text: string;
  isRegex: boolean;
  threw: boolean;
  callsOnly?: boolean;
  nonFinite?: NonFiniteKind;
  slowerThan: string;
}

export const EMPTY_DRAFT: SearchDraft = { text: '', isRegex: false, threw: false, slowerThan: '' };

export interface ListCursor extends TreeCursor {
  /** The list stays scrolled to its end as it grows. */
  followsEnd: boolean;
}

/** The host keeps this while the tab is hidden, and over a reload of the window. */
export interface ViewState {
  cursor: TreeCursor;
  options: TreeOptions;
  unfolded: Unfolded | null;
  /**
   * The scopes that have been focused on, for Back and Forward, and the index of the current one.
   */
  focus: { history: ScopeId[]; at: number };
  showsElapsed: boolean;
  showsStart: boolean;
  showsIds: boolean;
  followsTail: boolean;
  /** Notes on the run that the user has closed. They stay closed when it is run again. */
  closedNotes: string[];
  /** One for each search slot. */
  drafts: (SearchDraft | null)[];
  activeSlot: number;
  quietPath: string;
  comparison: CompareRequest | null;
  panel: 'details' | 'flame' | 'plot' | 'output' | 'object' | null;
  /** The object whose appearances the panel `object` lists. */
  listedObject: NamedObject | null;
  /** Where the user is in each list. A list with no cursor starts at its top, or follows its end. */
  listCursors: { output?: ListCursor; object?: ListCursor };
  plotted: Plottable | null;
  isLogScale: boolean;
  /** The panel's share of the page's height, from 0 to 1. */
  panelSize: number;
  flameOrder: FlameOrder;
  /** Null while the whole trace is in view. */
  flameSpan: [fromNs: number, toNs: number] | null;
  flameTopRow: number;
  sort: { by: FunctionColumn; isDescending: boolean };
}

const INITIAL: ViewState = {
  cursor: { topRow: 0, selected: 0 },
  options: { valuesFirst: true, compact: false, prune: false },
  unfolded: null,
  focus: { history: [ROOTS], at: 0 },
  showsElapsed: true,
  showsStart: false,
  showsIds: false,
  followsTail: false,
  closedNotes: [],
  drafts: [null, null, null, null],
  activeSlot: 0,
  quietPath: '',
  comparison: null,
  panel: 'details',
  listedObject: null,
  listCursors: {},
  plotted: null,
  isLogScale: false,
  panelSize: 0.3,
  flameOrder: 'time',
  flameSpan: null,
  flameTopRow: 0,
  sort: { by: 'selfNs', isDescending: true },
};

const SAVE_MS = 100;

const current: ViewState = { ...INITIAL };
let transport: Transport;
let render: () => void;
let isRenderQueued = false;
let saveTimer: number | undefined;

export const view: Readonly<ViewState> = current;

/** Loads the state that the host has kept. From now on, `update` calls `renderPage`. */
export function startView(hostTransport: Transport, renderPage: () => void): void {
  transport = hostTransport;
  render = renderPage;
  Object.assign(current, transport.loadState());
  // The page may be unloaded soon after it loses the focus, before the timer has fired.
  addEventListener('blur', save);
}

/** Applies `change`, if there is one, and draws the page again. Calls in a row draw it once. */
export function update(change?: Partial<ViewState>): void {
  if (change) {
    Object.assign(current, change);
    saveTimer ??= setTimeout(save, SAVE_MS);
  }
  if (isRenderQueued) return;
  isRenderQueued = true;
  queueMicrotask(() => {
    isRenderQueued = false;
    render();
  });
}

/**
 * Takes over another explorer's view, except for the rows, scopes, objects and times of its trace.
 */
export function adoptView(other: Partial<ViewState>): void {
  const { cursor, focus, flameSpan, listedObject, listCursors } = INITIAL;
  const comparison = other.comparison ? { ...other.comparison, pins: [] } : null;
  update({
    ...other,
    cursor,
    focus,
    flameSpan,
    listedObject,
    listCursors,
    comparison,
    unfolded: [],
  });
  if (current.panel === 'object') update({ panel: 'details' });
}

function save(): void {
  saveTimer = undefined;
  transport.saveState(current);
  void host.noteView(current);
}
