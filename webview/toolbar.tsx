import type { VNode } from 'preact';
import { ROOTS } from '../src/common/model/ids';
import type { Status } from '../src/common/model/protocol';
import { describeRunState, runStateOf } from '../src/common/model/run-info';
import { abbreviate } from '../src/common/model/text';
import { COMMANDS, type Command } from './commands';
import { focusTree, IconButton } from './controls';
import { explorer } from './explorer-model';
import { ClosedNotesButton } from './notices';
import { view } from './view-state';

export function CommandButton({
  command,
  icon,
  isDisabled,
}: {
  command: Command;
  icon: string;
  isDisabled?: boolean;
}): VNode {
  const run = (): void => {
    focusTree();
    command.run();
  };
  return (
    <IconButton
      icon={icon}
      label={command.title}
      onClick={run}
      isOn={command.isOn?.()}
      isDisabled={isDisabled}
    />
  );
}

export function Toolbar({ status }: { status: Status }): VNode {
  const { run, isRunning } = status;
  // The command says more than the run's name, which is `npm` for every script of a package.
  const command = run.format === 'typetrace' && run.command && abbreviate(run.command, 50);
  const started = run.startedAt && new Date(run.startedAt).toLocaleString();
  // A run that was killed has a notice of its own, and one that finished needs no word.
  const state = runStateOf(run, isRunning);
  const ending =
    state === 'running' || state === 'failed' ? describeRunState(run, state) : undefined;
  const mayGrow = isRunning || run.format === 'ppx_minidebug' || view.followsTail;
  return (
    <header>
      <span class="run" title={run.command}>
        {[command || (run.name ?? run.format), ending, started].filter(Boolean).join(' · ')}
      </span>
      <ClosedNotesButton status={status} />
      {mayGrow && <CommandButton command={COMMANDS.tail} icon="fold-down" />}
      <CommandButton command={COMMANDS.search} icon="search" />
      <CommandButton command={COMMANDS.compare} icon="diff" />
      <CommandButton command={COMMANDS.focus} icon="target" />
      <CommandButton command={COMMANDS.collapseAll} icon="collapse-all" />
      <CommandButton command={COMMANDS.details} icon="layout-panel" />
      <CommandButton command={COMMANDS.output} icon="output" />
      <CommandButton command={COMMANDS.flame} icon="flame" />
      <CommandButton command={COMMANDS.plot} icon="graph-line" />
      <IconButton icon="ellipsis" label="More" onClick={() => explorer.showOverlay('menu')} />
    </header>
  );
}

/** Appears once the user has focused on a scope, and has Back and Forward. */
export function FocusBar(): VNode | null {
  const { history, at } = view.focus;
  if (history.length === 1) return null;
  const scope = history[at] ?? ROOTS;
  const showAll = (): void => explorer.change({ do: 'focus', scope: ROOTS });
  return (
    <nav aria-label="Focus">
      <CommandButton command={COMMANDS.back} icon="arrow-left" isDisabled={at === 0} />
      <CommandButton
        command={COMMANDS.forward}
        icon="arrow-right"
        isDisabled={at === history.length - 1}
      />
      <span class="run">
        {scope === ROOTS ? 'The whole trace' : `Inside ${explorer.tree.focusName} #${scope}`}
      </span>
      {scope !== ROOTS && (
        <IconButton icon="close" label="Show the Whole Trace" onClick={showAll} />
      )}
    </nav>
  );
}
