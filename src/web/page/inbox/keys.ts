import { useLayoutEffect, useRef } from 'preact/hooks';
import { useKeys } from '../parts/keys.js';

/** Moves the focus among the rows' headings, and on to the next row when the one that has it leaves. */
export function useRowKeys(): void {
  const [down, up] = [(): void => step(1), (): void => step(-1)];
  useKeys({ j: down, k: up, ArrowDown: down, ArrowUp: up });
  const before = useRef(-1);
  // The old rows are still there while the new ones are worked out.
  before.current = focusedRow();
  useLayoutEffect(() => {
    if (before.current < 0 || document.activeElement !== document.body) return;
    focusRow(Math.min(before.current, rows().length - 1));
  });
}

/** The way out of a box, in which j and k are text. */
export function leaveOnEscape({ key }: KeyboardEvent): void {
  if (key === 'Escape') focusRow(focusedRow());
}

function step(direction: number): void {
  const index = focusedRow();
  focusRow(index < 0 ? 0 : index + direction);
}

function focusRow(index: number): void {
  const row = rows()[index];
  row?.querySelector<HTMLElement>('.inbox-subject')?.focus({ preventScroll: true });
  row?.scrollIntoView({ block: 'nearest' });
}

function focusedRow(): number {
  return rows().findIndex((row) => row.contains(document.activeElement));
}

function rows(): HTMLElement[] {
  return Array.from(document.querySelectorAll<HTMLElement>('.inbox-row'));
}
