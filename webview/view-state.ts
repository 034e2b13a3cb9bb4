import type { Plottable } from '../src/common/model/numbers';
import type {
  CompareRequest,
  TreeCursor,
  FlameOrder,
  FunctionColumn,
  NonFiniteKind,
  TreeOptions,
  Unfolded,
} from '../src/common/model/protocol';
import { host, vscode } from './host/host';

/** A search as it is typed. */
export interface Draft {
  text: string;
  isRegex: boolean;
  threw: boolean;
  callsOnly?: boolean;
  nonFinite?: NonFiniteKind;
  slowerThan: string;
}

export const EMPTY_DRAFT: Draft = { text: '', isRegex: false, threw: false, slowerThan: '' };

/** What VS Code keeps for us while the tab is hidden, and over a reload of the window. */
export interface ViewState {
  cursor: TreeCursor;
  options: TreeOptions;
  unfolded: Unfolded | null;
  /** The scopes that were focused on, and which of them is now. */
  focus: { history: number[]; at: number };
  showsElapsed: boolean;
  showsStart: boolean;
  showsIds: boolean;
  followsTail: boolean;
  /** Notes on the run that the user has closed. They stay closed when it is run again. */
  closedNotes: string[];
  /** By slot; a slot gives a search its colour. */
  drafts: (Draft | null)[];
  activeSlot: number;
  quietPath: string;
  comparison: CompareRequest | null;
  panel: 'details' | 'flame' | 'plot' | null;
  plotted: Plottable | null;
  isLogScale: boolean;
  /** Its share of the height. */
  panelSize: number;
  flameOrder: FlameOrder;
  /** Null while the whole trace is in view. */
  flameSpan: [number, number] | null;
  flameTopRow: number;
  sort: { by: FunctionColumn; isDescending: boolean };
}

const INITIAL: ViewState = {
  cursor: { topRow: 0, selected: 0 },
  options: { valuesFirst: true, compact: false, prune: false },
  unfolded: null,
  focus: { history: [0], at: 0 },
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
  plotted: null,
  isLogScale: false,
  panelSize: 0.3,
  flameOrder: 'time',
  flameSpan: null,
  flameTopRow: 0,
  sort: { by: 'selfNs', isDescending: true },
};

const SAVE_MS = 100;

const current: ViewState = { ...INITIAL, ...(vscode.getState() as Partial<ViewState>) };
let render = (): void => {};
let isRenderQueued = false;
let saving: number | undefined;

export const view: Readonly<ViewState> = current;

/** Changes the view, if anything is given, and draws the page again. */
export function update(change?: Partial<ViewState>): void {
  if (change) {
    Object.assign(current, change);
    saving ??= setTimeout(save, SAVE_MS);
  }
  if (isRenderQueued) return;
  isRenderQueued = true;
  queueMicrotask(() => {
    isRenderQueued = false;
    render();
  });
}

/** Takes over another explorer's view, but for what names rows, scopes or times of its trace. */
export function adoptView(other: Partial<ViewState>): void {
  const { cursor, focus, flameSpan } = INITIAL;
  const comparison = other.comparison ? { ...other.comparison, pins: [] } : null;
  update({ ...other, cursor, focus, flameSpan, comparison, unfolded: [] });
}

export function renderWith(renderer: () => void): void {
  render = renderer;
  addEventListener('blur', save);
}

function save(): void {
  saving = undefined;
  vscode.setState(current);
  void host.noteView(current);
}
