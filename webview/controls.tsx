// The only importer of the webview toolkit, which is no longer maintained.
import '@vscode/codicons/dist/codicon.css';
import { provideVSCodeDesignSystem, vsCodeButton } from '@vscode/webview-ui-toolkit';
import { h, type ComponentChildren, type VNode } from 'preact';

provideVSCodeDesignSystem().register(vsCodeButton());

export function Icon({ name, label }: { name: string; label?: string }): VNode {
  const role = label ? 'img' : 'presentation';
  return <span class={`codicon codicon-${name}`} role={role} aria-label={label} title={label} />;
}

interface ButtonProps {
  onClick: () => void;
  isSecondary?: boolean;
  children: ComponentChildren;
}

export function Button({ onClick, isSecondary, children }: ButtonProps): VNode {
  const appearance = isSecondary ? 'secondary' : 'primary';
  return h('vscode-button', { appearance, onClick }, children) as VNode;
}

interface IconButtonProps {
  icon: string;
  label: string;
  onClick: () => void;
}

export function IconButton({ icon, label, onClick }: IconButtonProps): VNode {
  const props = { appearance: 'icon', 'aria-label': label, title: label, onClick };
  return h('vscode-button', props, <Icon name={icon} />);
}
