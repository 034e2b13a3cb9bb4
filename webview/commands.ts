// Everything that the user can do to the tree. The keys, the menu and the help are made from this.
import type { TreeChange, TreeOptions } from '../src/common/model/protocol';
import { pinRow } from './compare/pinning';
import { explorer } from './explorer-model';
import { host, IS_MAC } from './host/host';
import { keyOf } from './keys';
import { openSearch } from './search/search-drafts';
import { update, view } from './view-state';

export interface Command {
  title: string;
  /** As `keyOf` names them. */
  keys: string[];
  run: () => void;
  /** For a switch. */
  isOn?: () => boolean;
}

const FLAME_PANEL_SIZE = 0.5;
const PLOT_PANEL_SIZE = 0.4;

const { tree } = explorer;

/** Acts on the selected row, once it is in view and loaded. */
function onRow(action: (selected: number) => Promise<void> | void): () => void {
  return () => {
    tree.act(() => tree.select(view.cursor.selected));
    tree.act(() => action(view.cursor.selected));
  };
}

function move(title: string, keys: string[], rows: () => number): Command {
  return { title, keys, run: () => tree.act(() => tree.select(view.cursor.selected + rows())) };
}

function option(title: string, keys: string[], name: keyof TreeOptions): Command {
  const run = (): void => {
    update({ options: { ...view.options, [name]: !view.options[name] } });
    explorer.change({ do: 'setOptions', options: view.options });
  };
  return { title, keys, run, isOn: () => view.options[name] };
}

function column(
  title: string,
  keys: string[],
  name: 'showsElapsed' | 'showsStart' | 'showsIds',
): Command {
  return { title, keys, run: () => update({ [name]: !view[name] }), isOn: () => view[name] };
}

function panel(title: string, keys: string[], name: 'details' | 'flame'): Command {
  const isOn = (): boolean => view.panel === name;
  const run = (): void => {
    const panelSize =
      name === 'flame' ? Math.max(view.panelSize, FLAME_PANEL_SIZE) : view.panelSize;
    update({ panel: isOn() ? null : name, panelSize });
  };
  return { title, keys, run, isOn };
}

function travel(step: number): void {
  tree.act(async () => {
    const { history, at } = view.focus;
    const scope = history[at + step];
    if (scope === undefined) return;
    update({ focus: { history, at: at + step } });
    await tree.change({ do: 'focus', scope });
  });
}

function difference(title: string, keys: string[], change: TreeChange): Command {
  return { title, keys, run: () => explorer.goToDifference(change) };
}

/** The searches for plain text are highlighted in the export. */
function exportFrom(index: number | null): void {
  void host.export(
    index,
    view.drafts.flatMap((draft) => (draft?.text && !draft.isRegex ? draft.text : [])),
  );
}

/** For what is plotted already, or has no number, an open plot closes. */
async function plot(index: number): Promise<void> {
  const plotted = await host.plottableAt(index);
  const isNew =
    plotted && JSON.stringify(plotted.subject) !== JSON.stringify(view.plotted?.subject);
  if (view.panel === 'plot' && !isNew) update({ panel: 'details' });
  else if (plotted)
    update({ panel: 'plot', plotted, panelSize: Math.max(view.panelSize, PLOT_PANEL_SIZE) });
  else tree.note = 'Select an entry that has a number to plot.';
}

const page = (): number => Math.max(1, Math.floor(tree.viewRows) - 1);
const setExpanded = (isExpanded: boolean): Promise<void> =>
  tree.change({ do: 'expand', isExpanded });
const toggle = (): Promise<void> => setExpanded(!tree.selectedRow?.isExpanded);

export const COMMANDS = {
  down: move('Next row', ['ArrowDown', 'j'], () => 1),
  up: move('Previous row', ['ArrowUp', 'k'], () => -1),
  halfDown: move('Half a page down', ['d'], () => Math.ceil(page() / 2)),
  halfUp: move('Half a page up', ['u'], () => -Math.ceil(page() / 2)),
  pageDown: move('A page down', ['PageDown'], page),
  pageUp: move('A page up', ['PageUp'], () => -page()),
  first: move('First row', ['Home'], () => -Infinity),
  last: move('Last row', ['End'], () => Infinity),
  inwards: {
    title: 'Expand, or go to the first child',
    keys: ['ArrowRight', 'l'],
    run: onRow((at) => (tree.selectedRow?.isExpanded ? tree.select(at + 1) : setExpanded(true))),
  },
  outwards: {
    title: 'Collapse, or go to the parent',
    keys: ['ArrowLeft', 'h'],
    run: onRow(async () => {
      const { isExpanded, parent = -1 } = tree.selectedRow ?? {};
      if (isExpanded) await setExpanded(false);
      else if (parent >= 0) tree.select(parent);
    }),
  },
  toggle: { title: 'Expand or collapse', keys: [' '], run: onRow(toggle) },
  open: {
    title: 'Expand or collapse, and show the source',
    keys: ['Enter'],
    run: onRow((at) => {
      void host.showSource(at, false);
      return toggle();
    }),
  },
  source: {
    title: 'Go to the Source',
    keys: ['s'],
    run: onRow((at) => void host.showSource(at, true)),
  },
  search: { title: 'Search', keys: ['/'], run: () => openSearch(view.activeSlot) },
  nextMatch: { title: 'Next Match', keys: ['n'], run: () => explorer.goToMatch(1) },
  previousMatch: { title: 'Previous Match', keys: ['N'], run: () => explorer.goToMatch(-1) },
  firstNonFinite: {
    title: 'Go to First NaN or Infinity',
    keys: ['x'],
    run: () => explorer.obey({ do: 'findNonFinite', kind: 'any' }),
  },
  firstNan: {
    title: 'Go to First NaN',
    keys: ['X'],
    run: () => explorer.obey({ do: 'findNonFinite', kind: 'nan' }),
  },
  prune: option('Only Paths to Matches', ['p'], 'prune'),
  valuesFirst: option('Results in Headers', ['v'], 'valuesFirst'),
  compact: option('Scopes Only', ['c'], 'compact'),
  elapsed: column('Elapsed Times', ['t'], 'showsElapsed'),
  start: column('Time Since Start', ['T'], 'showsStart'),
  ids: column('Entry Ids', ['i'], 'showsIds'),
  goTo: { title: 'Go to Id…', keys: ['g'], run: () => explorer.show('goTo') },
  depth: { title: 'Expand to Depth…', keys: ['e'], run: () => explorer.show('depth') },
  collapseAll: {
    title: 'Collapse All',
    keys: ['0'],
    run: () => explorer.change({ do: 'expandToDepth', depth: 0 }),
  },
  focus: {
    title: 'Focus on This Scope',
    keys: ['f'],
    run: onRow(() => tree.change({ do: 'focus', scope: tree.selectedRow?.scope ?? 0 })),
  },
  back: { title: 'Back', keys: ['[', 'Backspace'], run: () => travel(-1) },
  forward: { title: 'Forward', keys: [']'], run: () => travel(1) },
  tail: {
    title: 'Follow the Tail',
    keys: ['F'],
    run: () => {
      update({ followsTail: !view.followsTail });
      explorer.change({ do: 'catchUp', followsTail: view.followsTail });
    },
    isOn: () => view.followsTail,
  },
  compare: {
    title: 'Compare with Previous Run',
    keys: ['='],
    run: () => explorer.obey({ do: 'compare' }),
  },
  compareWith: { title: 'Compare with…', keys: ['+'], run: () => void host.pickComparison() },
  nextDifference: difference('Next Difference', ['.'], { do: 'nextDifference', step: 1 }),
  previousDifference: difference('Previous Difference', [','], { do: 'nextDifference', step: -1 }),
  firstDivergence: difference('Go to First Divergence', ['<'], { do: 'firstDivergence' }),
  pin: {
    title: 'Pin Two Scopes Together',
    keys: ['m'],
    run: onRow(async (at) => void (tree.note = await pinRow(at))),
  },
  export: { title: 'Export…', keys: ['E'], run: () => exportFrom(null) },
  exportSubtree: { title: 'Export This Subtree…', keys: ['S'], run: onRow(exportFrom) },
  details: panel('Details', ['D'], 'details'),
  flame: panel('Flame Graph', ['G'], 'flame'),
  plot: {
    title: 'Plot This Number',
    keys: ['P'],
    run: onRow(plot),
    isOn: () => view.panel === 'plot',
  },
  copy: { title: 'Copy', keys: ['y'], run: onRow((at) => host.copy(at, 'text')) },
  copyLink: { title: 'Copy Link', keys: ['Y'], run: onRow((at) => host.copy(at, 'link')) },
  reload: { title: 'Reload', keys: ['R'], run: () => void explorer.reload() },
  help: { title: 'Keys', keys: ['?'], run: () => explorer.show('help') },
} satisfies Record<string, Command>;

export function commandFor(event: KeyboardEvent): Command | undefined {
  const key = keyOf(event, IS_MAC) ?? '';
  if (key === 'Ctrl+c') return COMMANDS.copy;
  if (key === 'Ctrl+f') return COMMANDS.search;
  if (/^[1-9]$/.test(key)) {
    return {
      title: '',
      keys: [key],
      run: () => explorer.change({ do: 'expandToDepth', depth: Number(key) }),
    };
  }
  return Object.values<Command>(COMMANDS).find(({ keys }) => keys.includes(key));
}
