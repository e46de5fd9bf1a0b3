// The content scrolls in a box of its own, which the browser's keys reach only while the focus is inside it.

const SCROLL_KEYS = new Set([' ', 'PageDown', 'PageUp', 'ArrowDown', 'ArrowUp', 'Home', 'End']);

export function focusContent(): void {
  const main = document.querySelector('main');
  if (!main) return;
  // Left in place, it would make a click anywhere in the content move the focus.
  main.tabIndex = -1;
  main.addEventListener('blur', () => main.removeAttribute('tabindex'), { once: true });
  main.focus({ preventScroll: true });
}

/** The window hears a key after the screen's shortcuts, and before the browser acts on it. */
export function sendScrollKeysToContent(): void {
  addEventListener('keydown', ({ key, target, defaultPrevented }) => {
    if (defaultPrevented || !SCROLL_KEYS.has(key) || !(target instanceof Element)) return;
    const isIdle = target.matches(key === ' ' ? 'body, .top a' : 'body, .top :is(a, button)');
    if (isIdle && !document.querySelector('dialog[open]')) focusContent();
  });
}
