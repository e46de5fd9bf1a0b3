// The address after `#` holds the screen and its filters, so that links and the back button work on any host.
import type { Card } from '../../../issues/views/board/types.js';
import { Cell } from './cell.js';

export interface ScreenProps {
  cards: readonly Card[];
  params: URLSearchParams;
}

interface Route {
  screen: string;
  params: URLSearchParams;
}

export const route = new Cell(readRoute());
addEventListener('hashchange', () => route.set(readRoute()));

export function linkTo(screen: string, params: Record<string, string> = {}): string {
  return hashOf(screen, new URLSearchParams(params));
}

export function issueLink(id: string): string {
  return linkTo('issue', { id });
}

/** Changes the filters of this screen, with no new step in the browser's history. An empty value removes one. */
export function setParams(changes: Record<string, string | string[]>): void {
  const { screen, params } = readRoute();
  for (const [name, values] of Object.entries(changes)) {
    params.delete(name);
    for (const value of values === '' ? [] : [values].flat()) params.append(name, value);
  }
  history.replaceState(null, '', hashOf(screen, params));
  route.set({ screen, params });
}

function hashOf(screen: string, params: URLSearchParams): string {
  return `#/${screen}${params.size > 0 ? `?${params.toString()}` : ''}`;
}

function readRoute(): Route {
  const [, screen, query] = /^#\/([^?]*)(.*)$/.exec(location.hash) ?? [];
  return { screen: screen || 'board', params: new URLSearchParams(query) };
}
