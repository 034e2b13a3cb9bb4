import type { VNode } from 'preact';
import type { Status } from '../src/common/model/protocol';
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
  // The tab has the run's name, and that of every script of a package is `npm`.
  const command = run.format === 'typetrace' && run.command && abbreviate(run.command, 50);
  const started = run.startedAt && new Date(run.startedAt).toLocaleString();
  const ending = isRunning ? 'running' : run.exitCode ? `exit code ${run.exitCode}` : undefined;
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
      <CommandButton command={COMMANDS.flame} icon="flame" />
      <CommandButton command={COMMANDS.plot} icon="graph-line" />
      <IconButton icon="ellipsis" label="More" onClick={() => explorer.show('menu')} />
    </header>
  );
}

export function FocusBar(): VNode | null {
  const { history, at } = view.focus;
  if (history.length === 1) return null;
  const showAll = (): void => explorer.change({ do: 'focus', scope: 0 });
  return (
    <nav aria-label="Focus">
      <CommandButton command={COMMANDS.back} icon="arrow-left" isDisabled={at === 0} />
      <CommandButton
        command={COMMANDS.forward}
        icon="arrow-right"
        isDisabled={at === history.length - 1}
      />
      <span class="run">
        {history[at] ? `Inside ${explorer.tree.focusName} #${history[at]}` : 'The whole trace'}
      </span>
      {history[at] !== 0 && (
        <IconButton icon="close" label="Show the Whole Trace" onClick={showAll} />
      )}
    </nav>
  );
}
