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
  step: Step;
}

/** What an entry of the browser's history holds. */
interface Step {
  id: string;
  /** The step whose filters this one changed. */
  refines?: string;
  /** The box whose text made this step. */
  typedIn?: string | undefined;
}

export const route = new Cell(readRoute());
addEventListener('hashchange', () => route.set(readRoute()));

export function linkTo(screen: string, params: Record<string, string> = {}): string {
  return hashOf(screen, new URLSearchParams(params));
}

export function issueLink(id: string): string {
  return linkTo('issue', { id });
}

/** Unlike a link, it takes effect at once, and so before the next key. */
export function goTo(screen: string, params: Record<string, string> = {}): void {
  history.pushState(newStep(), '', linkTo(screen, params));
  route.set(readRoute());
}

/** Changes the filters of this screen, as a step for Back. An empty value removes one. Typing in a box is one step. */
export function setParams(changes: Record<string, string | string[]>, typedIn?: string): void {
  const { screen, params, step } = readRoute();
  for (const [name, values] of Object.entries(changes)) {
    params.delete(name);
    for (const value of values === '' ? [] : [values].flat()) params.append(name, value);
  }
  const hash = hashOf(screen, params);
  if (hash === location.hash) return;
  if (typedIn !== undefined && step.typedIn === typedIn) history.replaceState(step, '', hash);
  else history.pushState({ ...newStep(), refines: step.id, typedIn }, '', hash);
  route.set(readRoute());
}

function newStep(): Step {
  return { id: Math.random().toString(36).slice(2) };
}

function hashOf(screen: string, params: URLSearchParams): string {
  return `#/${screen}${params.size > 0 ? `?${params.toString()}` : ''}`;
}

function readRoute(): Route {
  const [, screen, query] = /^#\/([^?]*)(.*)$/.exec(location.hash) ?? [];
  if (!history.state) history.replaceState(newStep(), '');
  return { screen: screen || 'board', params: new URLSearchParams(query), step: history.state as Step };
}
