import { Cell } from './cell.js';

export interface Toast {
  tone: 'info' | 'warning' | 'error';
  message: string;
  hint?: string | undefined;
  undo?: (() => void) | undefined;
}

const MOST_PLAIN_TOASTS = 3;

export const toasts = new Cell<Toast[]>([]);

/** Only good news gives way to newer toasts, since a warning that nobody saw was not told. */
export function tell(toast: Toast): void {
  const all = [...toasts.value.filter(({ message, undo }) => undo ?? message !== toast.message), toast];
  const stale = all.filter(({ tone }) => tone === 'info').slice(0, -MOST_PLAIN_TOASTS);
  toasts.set(all.filter((other) => !stale.includes(other)));
}

export function dismiss(toast: Toast): void {
  toasts.set(toasts.value.filter((other) => other !== toast));
}
