import type { InputOf, ResultOf } from '../../../api/call.js';
import type { PageWrite, Problem } from '../../protocol.js';
import { Cell } from './cell.js';
import { ask } from './client.js';
import { refresh } from './live.js';

export interface Toast {
  tone: 'info' | 'warning' | 'error';
  message: string;
  hint?: string;
}

const MOST_TOASTS = 3;
const SHOWN_MS = { info: 4000, warning: 12_000, error: 20_000 };

export const toasts = new Cell<Toast[]>([]);

export function tell(toast: Toast): void {
  toasts.set([...toasts.value, toast].slice(-MOST_TOASTS));
  setTimeout(() => dismiss(toast), SHOWN_MS[toast.tone]);
}

export function dismiss(toast: Toast): void {
  toasts.set(toasts.value.filter((other) => other !== toast));
}

/** Gives `undefined` after a failure, which is shown as a toast unless the caller shows it. */
export async function write<Name extends PageWrite>(
  name: Name,
  input: InputOf<Name>,
  onProblem = (problem: Problem): void => tell({ tone: 'error', ...problem }),
): Promise<ResultOf<Name> | undefined> {
  const reply = await ask(name, input);
  for (const { level, message, hint } of reply.notices) tell({ tone: level, message, hint });
  await refresh();
  if ('value' in reply) return reply.value;
  onProblem(reply.error);
  return undefined;
}
