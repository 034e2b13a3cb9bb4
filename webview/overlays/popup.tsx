import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { focusTree } from '../controls';
import { explorer } from '../explorer-model';

const CLOSING_KEYS = ['Escape', 'Tab', '?'];
const FOCUS_STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

export function closePopup(): void {
  focusTree();
  explorer.showOverlay(undefined);
}

interface PopupProps {
  role: 'menu' | 'dialog';
  label: string;
  children: ComponentChildren;
}

/** A box over the page. It takes the focus, and a click outside it closes it. */
export function Popup({ role, label, children }: PopupProps): VNode {
  const box = useRef<HTMLDivElement>(null);
  const focusables = (): HTMLElement[] => [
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
    (focusables()[0] ?? popup).focus();
  }, []);

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = FOCUS_STEPS[event.key];
    const elements = focusables();
    if (CLOSING_KEYS.includes(event.key)) {
      closePopup();
      event.preventDefault();
    } else if (step && elements.length > 1) {
      const focused = elements.indexOf(event.target as HTMLElement);
      elements.at((focused + step) % elements.length)!.focus();
      event.preventDefault();
    }
  };
  const onBackdropClick = (event: MouseEvent): void => {
    if (event.target === event.currentTarget) closePopup();
  };
  return (
    <div class="backdrop" onClick={onBackdropClick}>
      <div
        ref={box}
        class={`popup ${role}`}
        role={role}
        aria-label={label}
        tabIndex={-1}
        onKeyDown={onKeyDown}
      >
        {children}
      </div>
    </div>
  );
}
