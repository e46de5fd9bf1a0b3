// The first click of a slow double click may remove a row, or turn Demote into Promote, before the second comes.

const SLOWEST_MS = 700;
const NEAR_PIXELS = 4;

/** Ignores a second click in the same spot, if another button has got there meanwhile. */
export function guardDoubleClicks(): void {
  let first: { event: MouseEvent; button: Element; label: string } | undefined;
  const onClick = (event: MouseEvent): void => {
    // A key makes a click too, with no count and no position.
    const button = event.detail > 0 && event.target instanceof Element && event.target.closest('button');
    if (!button) return;
    const label = button.ariaLabel ?? button.textContent;
    if (first && isRepeat(first.event, event) && (button !== first.button || label !== first.label)) {
      event.preventDefault();
      event.stopPropagation();
    } else first = { event, button, label };
  };
  addEventListener('click', onClick, true);
}

function isRepeat(first: MouseEvent, second: MouseEvent): boolean {
  const distance = Math.hypot(second.clientX - first.clientX, second.clientY - first.clientY);
  return distance <= NEAR_PIXELS && second.timeStamp - first.timeStamp <= SLOWEST_MS;
}
