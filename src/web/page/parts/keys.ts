import { useLayoutEffect } from 'preact/hooks';

/** Shortcuts by key. They rest while the user types, or a dialog is open. */
export function useKeys(actions: Record<string, (() => void) | false | undefined>): void {
  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent): void => {
      const isTyping = (event.target as Element).matches('input:not([type=checkbox]), textarea, select');
      const isModified = event.ctrlKey || event.metaKey || event.altKey;
      const action = actions[event.key];
      if (!action || isTyping || isModified || document.querySelector('dialog[open]')) return;
      event.preventDefault();
      action();
    };
    document.addEventListener('keydown', listener);
    return () => document.removeEventListener('keydown', listener);
  });
}

export function submitOnCtrlEnter(event: KeyboardEvent): void {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey))
    (event.currentTarget as HTMLFormElement).requestSubmit();
}
