// The list's filters and order, as the URL gives them.
import type { Card, Stage } from '../../../issues/views/board/types.js';
import { STAGE_NAMES } from '../parts/format.js';

export interface Facet {
  name: string;
  title: string;
  valuesOf: (card: Card) => string[];
  labelOf?: (value: string) => string;
}

export const FACETS: Facet[] = [
  {
    name: 'stage',
    title: 'Status',
    valuesOf: ({ stage }) => [stage],
    labelOf: (value) => (Object.hasOwn(STAGE_NAMES, value) ? STAGE_NAMES[value as Stage] : value),
  },
  { name: 'priority', title: 'Priority', valuesOf: ({ priority }) => [`P${priority}`] },
  { name: 'type', title: 'Type', valuesOf: ({ type }) => [type] },
  { name: 'assignee', title: 'Assignee', valuesOf: ({ assignee = '' }) => [assignee] },
  { name: 'spec', title: 'Spec', valuesOf: ({ spec }) => [spec] },
  { name: 'label', title: 'Label', valuesOf: ({ labels = [] }) => labels },
];

const STAGE_ORDER: Stage[] = ['in_progress', 'in_review', 'ready', 'blocked', 'parent', 'deferred', 'done'];
const SORT_KEYS = new Map<string, (card: Card) => string | number>([
  ['id', ({ id }) => id],
  ['title', ({ title }) => title.toLowerCase()],
  ['stage', ({ stage }) => STAGE_ORDER.indexOf(stage)],
  ['priority', ({ priority }) => priority],
  ['spec', ({ spec }) => spec],
  ['assignee', ({ assignee }) => assignee?.toLowerCase() ?? '\uFFFF'],
  ['updated', ({ updated }) => -updated],
]);

/** A card must pass each facet, with any of that facet's chosen values. */
export function filtered(cards: readonly Card[], params: URLSearchParams, except?: Facet): readonly Card[] {
  return FACETS.filter((facet) => facet !== except && params.has(facet.name)).reduce((kept, { name, valuesOf }) => {
    const chosen = params.getAll(name);
    return kept.filter((card) => valuesOf(card).some((value) => chosen.includes(value)));
  }, cards);
}

/** How many cards each value would give, with the other facets as they are. */
export function countsOf(cards: readonly Card[], params: URLSearchParams, facet: Facet): [string, number][] {
  const counts = new Map(params.getAll(facet.name).map((value) => [value, 0]));
  for (const card of filtered(cards, params, facet))
    for (const value of facet.valuesOf(card)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const byName = [...counts].toSorted(([first], [second]) => compare(first, second));
  return facet.name === 'priority' ? byName : byName.toSorted(([, first], [, second]) => second - first);
}

/** A leading `-` turns the order around. */
export function sorted(cards: readonly Card[], sort: string): readonly Card[] {
  const keyOf = SORT_KEYS.get(sort.replace(/^-/, ''));
  if (!keyOf) return cards;
  const direction = sort.startsWith('-') ? -1 : 1;
  return cards
    .map((card) => ({ card, key: keyOf(card) }))
    .toSorted((first, second) => direction * compare(first.key, second.key))
    .map(({ card }) => card);
}

function compare(first: string | number, second: string | number): number {
  return Number(first > second) - Number(first < second);
}
