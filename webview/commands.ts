// Everything that the user can do to the tree. The keys, the menu and the help come from
// `COMMANDS`.
import { ROOTS } from '../src/common/model/ids';
import type { TreeChange, TreeOptions } from '../src/common/model/protocol';
import { pinRow } from './compare/pinning';
import { focusListSoon } from './controls';
import { explorer } from './explorer-model';
import { host } from './host/host';
import { IS_MAC, keyOf } from './keys';
import { goToAppearance, listObjectAt } from './lists/appearances';
import { openSearch } from './search/search-drafts';
import { update, view } from './view-state';

export interface Command {
  title: string;
  /** As `keyOf` names them. */
  keys: string[];
  run: () => void;
  /** Only for a command that switches something on and off. */
  isOn?: () => boolean;
}

const FLAME_PANEL_SIZE = 0.5;
const PLOT_PANEL_SIZE = 0.4;

const { tree } = explorer;

/** Makes a command that first scrolls to the selected row and loads it, and then acts on it. */
function onRow(action: (selected: number) => Promise<void> | void): () => void {
  return () => {
    tree.enqueue(() => tree.select(view.cursor.selected));
    tree.enqueue(() => action(view.cursor.selected));
  };
}

function moveCommand(title: string, keys: string[], rows: () => number): Command {
  return { title, keys, run: () => tree.enqueue(() => tree.select(view.cursor.selected + rows())) };
}

function optionCommand(title: string, keys: string[], name: keyof TreeOptions): Command {
  const run = (): void => {
    update({ options: { ...view.options, [name]: !view.options[name] } });
    explorer.change({ do: 'setOptions', options: view.options });
  };
  return { title, keys, run, isOn: () => view.options[name] };
}

function columnCommand(
  title: string,
  keys: string[],
  name: 'showsElapsed' | 'showsStart' | 'showsIds',
): Command {
  return { title, keys, run: () => update({ [name]: !view[name] }), isOn: () => view[name] };
}

function panelCommand(title: string, keys: string[], name: 'details' | 'flame'): Command {
  const isOn = (): boolean => view.panel === name;
  const run = (): void => {
    const panelSize =
      name === 'flame' ? Math.max(view.panelSize, FLAME_PANEL_SIZE) : view.panelSize;
    update({ panel: isOn() ? null : name, panelSize });
  };
  return { title, keys, run, isOn };
}

/** Goes back or forward through the scopes that have been focused on. */
function stepThroughFocusHistory(step: 1 | -1): void {
  tree.enqueue(async () => {
    const { history, at } = view.focus;
    const scope = history[at + step];
    if (scope === undefined) return;
    update({ focus: { history, at: at + step } });
    await tree.change({ do: 'focus', scope });
  });
}

function differenceCommand(title: string, keys: string[], change: TreeChange): Command {
  return { title, keys, run: () => explorer.goToDifference(change) };
}

/** Exports a row's subtree or, for `null`, the whole trace. Plain-text searches are highlighted. */
function exportFrom(index: number | null): void {
  const highlight = view.drafts.flatMap((draft) =>
    draft?.text && !draft.isRegex ? draft.text : [],
  );
  void host.export(index, highlight);
}

/** Plots the row's number. If the plot is open and the row has no other number, it closes. */
async function togglePlot(index: number): Promise<void> {
  const plotted = await host.plottableAt(index);
  const isNew =
    plotted && JSON.stringify(plotted.subject) !== JSON.stringify(view.plotted?.subject);
  if (view.panel === 'plot' && !isNew) {
    update({ panel: 'details' });
  } else if (plotted) {
    update({ panel: 'plot', plotted, panelSize: Math.max(view.panelSize, PLOT_PANEL_SIZE) });
  } else {
    tree.note = 'Select an entry that has a number to plot.';
  }
}

const rowsPerPage = (): number => Math.max(1, Math.floor(tree.viewRows) - 1);
const setExpanded = (isExpanded: boolean): Promise<void> =>
  tree.change({ do: 'expand', isExpanded });
const toggle = (): Promise<void> => setExpanded(!tree.selectedRow?.isExpanded);

export const COMMANDS = {
  down: moveCommand('Next row', ['ArrowDown', 'j'], () => 1),
  up: moveCommand('Previous row', ['ArrowUp', 'k'], () => -1),
  halfDown: moveCommand('Half a page down', ['d'], () => Math.ceil(rowsPerPage() / 2)),
  halfUp: moveCommand('Half a page up', ['u'], () => -Math.ceil(rowsPerPage() / 2)),
  pageDown: moveCommand('A page down', ['PageDown'], rowsPerPage),
  pageUp: moveCommand('A page up', ['PageUp'], () => -rowsPerPage()),
  first: moveCommand('First row', ['Home'], () => -Infinity),
  last: moveCommand('Last row', ['End'], () => Infinity),
  inwards: {
    title: 'Expand, or go to the first child',
    keys: ['ArrowRight', 'l'],
    run: onRow((index) =>
      tree.selectedRow?.isExpanded ? tree.select(index + 1) : setExpanded(true),
    ),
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
    run: onRow((index) => {
      void host.showSource(index, false);
      return toggle();
    }),
  },
  source: {
    title: 'Go to the Source',
    keys: ['s'],
    run: onRow((index) => void host.showSource(index, true)),
  },
  search: { title: 'Search', keys: ['/'], run: () => openSearch(view.activeSlot) },
  nextMatch: { title: 'Next Match', keys: ['n'], run: () => explorer.goToMatch(1) },
  previousMatch: { title: 'Previous Match', keys: ['N'], run: () => explorer.goToMatch(-1) },
  firstNonFinite: {
    title: 'Go to First NaN or Infinity',
    keys: ['x'],
    run: () => explorer.perform({ do: 'findNonFinite', kind: 'any' }),
  },
  firstNan: {
    title: 'Go to First NaN',
    keys: ['X'],
    run: () => explorer.perform({ do: 'findNonFinite', kind: 'nan' }),
  },
  prune: optionCommand('Only Paths to Matches', ['p'], 'prune'),
  valuesFirst: optionCommand('Results in Headers', ['v'], 'valuesFirst'),
  compact: optionCommand('Scopes Only', ['c'], 'compact'),
  elapsed: columnCommand('Elapsed Times', ['t'], 'showsElapsed'),
  start: columnCommand('Time Since Start', ['T'], 'showsStart'),
  ids: columnCommand('Entry Ids', ['i'], 'showsIds'),
  goTo: { title: 'Go to Id…', keys: ['g'], run: () => explorer.showOverlay('goTo') },
  depth: { title: 'Expand to Depth…', keys: ['e'], run: () => explorer.showOverlay('depth') },
  collapseAll: {
    title: 'Collapse All',
    keys: ['0'],
    run: () => explorer.change({ do: 'expandToDepth', depth: 0 }),
  },
  focus: {
    title: 'Focus on This Scope',
    keys: ['f'],
    run: onRow(() => tree.change({ do: 'focus', scope: tree.selectedRow?.scope ?? ROOTS })),
  },
  back: { title: 'Back', keys: ['[', 'Backspace'], run: () => stepThroughFocusHistory(-1) },
  forward: { title: 'Forward', keys: [']'], run: () => stepThroughFocusHistory(1) },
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
    run: () => explorer.perform({ do: 'compare' }),
  },
  compareWith: { title: 'Compare with…', keys: ['+'], run: () => void host.pickComparison() },
  nextDifference: differenceCommand('Next Difference', ['.'], { do: 'nextDifference', step: 1 }),
  previousDifference: differenceCommand('Previous Difference', [','], {
    do: 'nextDifference',
    step: -1,
  }),
  firstDivergence: differenceCommand('Go to First Divergence', ['<'], { do: 'firstDivergence' }),
  pin: {
    title: 'Pin Two Scopes Together',
    keys: ['m'],
    run: onRow(async (index) => {
      tree.note = await pinRow(index);
    }),
  },
  export: { title: 'Export…', keys: ['E'], run: () => exportFrom(null) },
  exportSubtree: { title: 'Export This Subtree…', keys: ['S'], run: onRow(exportFrom) },
  details: panelCommand('Details', ['D'], 'details'),
  output: {
    title: 'Output',
    keys: ['O'],
    run: () => {
      update({ panel: view.panel === 'output' ? null : 'output' });
      focusListSoon();
    },
    isOn: () => view.panel === 'output',
  },
  sameObject: { title: 'Find the Same Object', keys: ['o'], run: onRow(listObjectAt) },
  nextAppearance: {
    title: 'Next Appearance of the Object',
    keys: ['a'],
    run: onRow((index) => goToAppearance(index, 1)),
  },
  previousAppearance: {
    title: 'Previous Appearance of the Object',
    keys: ['A'],
    run: onRow((index) => goToAppearance(index, -1)),
  },
  flame: panelCommand('Flame Graph', ['G'], 'flame'),
  plot: {
    title: 'Plot This Number',
    keys: ['P'],
    run: onRow(togglePlot),
    isOn: () => view.panel === 'plot',
  },
  copy: { title: 'Copy', keys: ['y'], run: onRow((index) => host.copy(index, 'text')) },
  copyLink: { title: 'Copy Link', keys: ['Y'], run: onRow((index) => host.copy(index, 'link')) },
  reload: { title: 'Reload', keys: ['R'], run: () => void explorer.reload() },
  help: { title: 'Keys', keys: ['?'], run: () => explorer.showOverlay('help') },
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
