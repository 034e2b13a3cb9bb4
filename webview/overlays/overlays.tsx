// The menu, the list of keys, and the prompts for a number.
import type { VNode } from 'preact';
import { COMMANDS, type Command } from '../commands';
import { Icon } from '../controls';
import { explorer, type Overlay } from '../explorer-model';
import { closePopup, Popup } from './popup';

const MENU: (keyof typeof COMMANDS)[][] = [
  ['valuesFirst', 'compact', 'elapsed', 'start', 'ids', 'tail'],
  ['depth', 'goTo', 'focus', 'source'],
  ['sameObject', 'nextAppearance', 'previousAppearance'],
  ['compare', 'compareWith', 'firstNonFinite', 'plot'],
  ['copy', 'copyLink', 'export', 'exportSubtree'],
  ['reload', 'help'],
];
const KEY_NAMES: Record<string, string> = {
  ArrowDown: '↓',
  ArrowUp: '↑',
  ArrowLeft: '←',
  ArrowRight: '→',
  ' ': 'Space',
};

function MenuItem({ command }: { command: Command }): VNode {
  const run = (): void => {
    closePopup();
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

/** `Go to First NaN` becomes `Go to first NaN`. */
function inSentenceCase(title: string): string {
  const [first, ...rest] = title.split(' ');
  return [first, ...rest.map((word) => (word === 'NaN' ? word : word.toLowerCase()))].join(' ');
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
          <dd>{inSentenceCase(title)}</dd>
        </div>
      ))}
    </dl>
  );
}

function Prompt({ label, onNumber }: { label: string; onNumber: (number: number) => void }): VNode {
  const submit = (event: KeyboardEvent & { currentTarget: HTMLInputElement }): void => {
    if (event.key !== 'Enter' || !event.currentTarget.reportValidity()) return;
    closePopup();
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
              {group.map((name) => (
                <MenuItem command={COMMANDS[name]} />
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
