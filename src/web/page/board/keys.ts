import { useKeys, useKeysToResults } from '../parts/keys.js';

const STOPS = '.card, .column > .more';

/** Moves the focus among the cards, and the buttons that show more of them. */
export function useCardKeys(): void {
  const [down, up] = [(): void => stepWithin(1), (): void => stepWithin(-1)];
  useKeys(
    { j: down, k: up, ArrowDown: down, ArrowUp: up, ArrowRight: () => stepAcross(1), ArrowLeft: () => stepAcross(-1) },
    { repeats: true },
  );
  useKeys({ Home: () => lineOfFocus().at(0)?.focus(), End: () => lineOfFocus().at(-1)?.focus() });
  useKeysToResults(() => stopsIn(document)[0]?.focus());
}

function stepWithin(direction: number): void {
  const [stop, line] = [focusedStop(), lineOfFocus()];
  line[stop ? line.indexOf(stop) + direction : 0]?.focus();
}

/** A column goes on in the next lane. A card that is in no column leads to them all. */
function lineOfFocus(): HTMLElement[] {
  const nameOf = (stop: Element | undefined): string | null | undefined => stop?.closest('.column')?.ariaLabel;
  const name = nameOf(focusedStop());
  return stopsIn(document).filter((stop) => !name || nameOf(stop) === name);
}

function stepAcross(direction: number): void {
  const stop = focusedStop();
  const column = stop?.closest('.column');
  if (!stop || !column) {
    stepWithin(direction);
    return;
  }
  const columns = Array.from(document.querySelectorAll('.column:has(.card)'));
  const next = columns[columns.indexOf(column) + direction];
  const others = next ? stopsIn(next) : [];
  (others[stopsIn(column).indexOf(stop)] ?? others.at(-1))?.focus();
}

function stopsIn(parent: ParentNode): HTMLElement[] {
  return Array.from(parent.querySelectorAll<HTMLElement>(STOPS));
}

function focusedStop(): HTMLElement | undefined {
  const holder = document.activeElement?.closest('.card-slot') ?? document.activeElement;
  return stopsIn(document).find((stop) => stop === holder || stop.parentElement === holder);
}
