// Buttons and icons. VS Code's webview toolkit is no longer maintained, so only this file imports
// it.
import '@vscode/codicons/dist/codicon.css';
import { provideVSCodeDesignSystem, vsCodeButton } from '@vscode/webview-ui-toolkit';
import { h, type ComponentChildren, type VNode } from 'preact';

provideVSCodeDesignSystem().register(vsCodeButton());

export function Icon({ name, label }: { name: string; label?: string }): VNode {
  return (
    <span
      class={`codicon codicon-${name}`}
      role="img"
      aria-hidden={!label}
      aria-label={label}
      title={label}
    />
  );
}

interface ButtonProps {
  onClick: () => void;
  isSecondary?: boolean;
  children: ComponentChildren;
}

export function Button({ onClick, isSecondary, children }: ButtonProps): VNode {
  const props = { appearance: isSecondary ? 'secondary' : 'primary', onClick };
  return h<object>('vscode-button', props, children);
}

interface IconButtonProps {
  icon: string;
  label: string;
  onClick: () => void;
  /** Only for a button that switches something on and off. */
  isOn?: boolean;
  isDisabled?: boolean;
}

export function IconButton({ icon, label, onClick, isOn, isDisabled }: IconButtonProps): VNode {
  const state = { 'aria-pressed': isOn, disabled: isDisabled ?? false };
  const props = { appearance: 'icon', 'aria-label': label, title: label, onClick, ...state };
  return h<object>('vscode-button', props, <Icon name={icon} />);
}

export function focusTree(): void {
  document.querySelector<HTMLElement>('[role="tree"]')?.focus();
}

/** Gives the keyboard to the panel's list, if it has one once the page has been drawn again. */
export function focusListSoon(): void {
  queueMicrotask(() => document.querySelector<HTMLElement>('[role="listbox"]')?.focus());
}
