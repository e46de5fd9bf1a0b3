import type { InputOf, ResultOf } from '../../../api/call.js';
import type { Mode, PageRead, PageWrite, Problem, Reply, Target } from '../../protocol.js';
import { answerFromSnapshot } from './snapshot.js';

export const MODE = document.documentElement.dataset.mode as Mode;
export const CAN_WRITE = MODE === 'write';

export const OFFLINE: Problem = {
  code: 'OFFLINE',
  message: 'The server does not answer.',
  hint: 'Start `sl web` again, and open the address that it prints.',
};

/** It never rejects: a failure is part of the reply. */
export async function ask<Name extends PageRead | PageWrite>(
  name: Name,
  input: InputOf<Name>,
  target: Target = {},
): Promise<Reply<ResultOf<Name>>> {
  if (MODE === 'snapshot') return answerFromSnapshot(name, input) as Reply<ResultOf<Name>>;
  const query = new URLSearchParams(
    Object.entries(target).flatMap(([key, value]) => (value ? [[key, String(value)]] : [])),
  );
  return post(`api/${name}?${query.toString()}`, input);
}

export async function post<Value>(path: string, input: unknown, init?: RequestInit): Promise<Reply<Value>> {
  try {
    const headers = { 'content-type': 'application/json' };
    // With the page's `no-referrer`, some browsers would send `Origin: null`.
    const options = { method: 'POST', headers, referrerPolicy: 'same-origin', body: JSON.stringify(input) } as const;
    return (await (await fetch(path, { ...options, ...init })).json()) as Reply<Value>;
  } catch {
    return { notices: [], error: OFFLINE };
  }
}
