import { useLayoutEffect } from 'preact/hooks';

type Actions = Record<string, (() => void) | false | undefined>;

/** Shortcuts by key. They rest while the user types, or a dialog is open. One that is held acts once, unless told. */
export function useKeys(actions: Actions, { repeats = false } = {}): void {
  useKeyDown((event) => {
    const isTyping = (event.target as Element).matches('input:not([type=checkbox]), textarea, select');
    // Some layouts need AltGr for `/` or `?`, and Windows reports it as Ctrl and Alt.
    const isModified = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState('AltGraph');
    const action = actions[event.key];
    if (!action || isTyping || isModified || document.querySelector('dialog[open]')) return;
    event.preventDefault();
    if (repeats || !event.repeat) action();
  });
}

/** Down or Enter leads from the screen's search box to what it found. */
export function useKeysToResults(focusFirst: () => void): void {
  useKeyDown((event) => {
    const isInSearch = (event.target as Element).matches('.toolbar input[type=search]');
    if (!isInSearch || event.isComposing || !['ArrowDown', 'Enter'].includes(event.key)) return;
    event.preventDefault();
    focusFirst();
  });
}

export function submitOnCtrlEnter(event: KeyboardEvent): void {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey))
    (event.currentTarget as HTMLFormElement).requestSubmit();
}

function useKeyDown(listener: (event: KeyboardEvent) => void): void {
  useLayoutEffect(() => {
    document.addEventListener('keydown', listener);
    return () => document.removeEventListener('keydown', listener);
  });
}
