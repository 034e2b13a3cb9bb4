// The menu, the list of keys, and the prompts for a number.
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { COMMANDS, type Command } from '../commands';
import { focusTree, Icon } from '../controls';
import { explorer, type Overlay } from '../explorer-model';

const C = COMMANDS;
const MENU: Command[][] = [
  [C.valuesFirst, C.compact, C.elapsed, C.start, C.ids, C.tail],
  [C.depth, C.goTo, C.focus, C.source],
  [C.compare, C.compareWith, C.firstNonFinite, C.plot],
  [C.copy, C.copyLink, C.export, C.exportSubtree],
  [C.reload, C.help],
];
const KEY_NAMES: Record<string, string> = {
  ArrowDown: '↓',
  ArrowUp: '↑',
  ArrowLeft: '←',
  ArrowRight: '→',
  ' ': 'Space',
};

function close(): void {
  focusTree();
  explorer.show(undefined);
}

function Popup(props: {
  role: 'menu' | 'dialog';
  label: string;
  children: ComponentChildren;
}): VNode {
  const box = useRef<HTMLDivElement>(null);
  const stops = (): HTMLElement[] => [
    ...box.current!.querySelectorAll<HTMLElement>('button, input'),
  ];
  useLayoutEffect(() => {
    const popup = box.current!;
    const { menuAt } = explorer;
    if (menuAt) {
      const left = Math.max(0, Math.min(menuAt.xCssPx, innerWidth - popup.offsetWidth));
      const top = Math.max(0, Math.min(menuAt.yCssPx, innerHeight - popup.offsetHeight));
      popup.style.inset = `${top}px auto auto ${left}px`;
    }
    (stops()[0] ?? popup).focus();
  }, []);
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const all = stops();
    if (['Escape', 'Tab', '?'].includes(event.key)) close();
    else if (step && all.length > 1)
      all.at((all.indexOf(event.target as HTMLElement) + step) % all.length)!.focus();
    else return;
    event.preventDefault();
  };
  return (
    <div class="backdrop" onClick={(event) => event.target === event.currentTarget && close()}>
      <div
        ref={box}
        class={`popup ${props.role}`}
        role={props.role}
        aria-label={props.label}
        tabIndex={-1}
        onKeyDown={onKeyDown}
      >
        {props.children}
      </div>
    </div>
  );
}

function MenuItem({ command }: { command: Command }): VNode {
  const run = (): void => {
    close();
    command.run();
  };
  const role = command.isOn ? 'menuitemcheckbox' : 'menuitem';
  return (
    <button role={role} aria-checked={command.isOn?.()} aria-label={command.title} onClick={run}>
      <Icon name={command.isOn?.() ? 'check' : 'blank'} />
      <span>{command.title}</span>
      <span class="key">{command.keys[0]}</span>
    </button>
  );
}

function Help(): VNode {
  const all = [
    ...Object.values<Pick<Command, 'title' | 'keys'>>(COMMANDS),
    { title: 'Expand to that depth', keys: ['1–9'] },
  ];
  return (
    <dl>
      {all.map(({ title, keys }) => (
        <div>
          <dt>
            {keys.map((key) => (
              <kbd>{KEY_NAMES[key] ?? key}</kbd>
            ))}
          </dt>
          <dd>{title.replace(/\b[A-Z](?<!^.)(?!aN)/g, (letter) => letter.toLowerCase())}</dd>
        </div>
      ))}
    </dl>
  );
}

function Prompt({ label, onNumber }: { label: string; onNumber: (number: number) => void }): VNode {
  const submit = (event: KeyboardEvent & { currentTarget: HTMLInputElement }): void => {
    if (event.key !== 'Enter' || !event.currentTarget.reportValidity()) return;
    close();
    onNumber(Number(event.currentTarget.value.replace('#', '')));
  };
  return (
    <Popup role="dialog" label={label}>
      <input
        aria-label={label}
        placeholder={label}
        required
        pattern="#?\d+"
        title="A whole number"
        onKeyDown={submit}
      />
    </Popup>
  );
}

export function Overlays({ overlay }: { overlay: Overlay }): VNode {
  switch (overlay) {
    case 'menu':
      return (
        <Popup key="menu" role="menu" label="More">
          {MENU.map((group) => (
            <div role="group">
              {group.map((command) => (
                <MenuItem command={command} />
              ))}
            </div>
          ))}
        </Popup>
      );
    case 'help':
      return (
        <Popup key="help" role="dialog" label="Keys">
          <Help />
        </Popup>
      );
    case 'goTo':
      return (
        <Prompt
          label="Entry id"
          onNumber={(scope) => explorer.change({ do: 'reveal', address: { scope, positions: [] } })}
        />
      );
    case 'depth':
      return (
        <Prompt
          label="Depth"
          onNumber={(depth) => explorer.change({ do: 'expandToDepth', depth })}
        />
      );
  }
}
