// The list's filters, as the URL gives them.
import { compareText } from '../../../../merge/equality.js';
import { isOverdue } from '../../../issues/rules/due.js';
import type { Card } from '../../../issues/views/board/types.js';
import { nameKey } from '../../../text/name-key.js';
import { STAGE_NAMES } from '../parts/format.js';

export interface Facet {
  name: string;
  title: string;
  valuesOf: (card: Card) => string[];
  labels?: Record<string, string>;
  /** What the spellings of one value have in common. */
  keyOf?: (value: string) => string;
}

const NEEDS: [value: string, label: string, test: (card: Card) => unknown][] = [
  ['overdue', 'Overdue', ({ due }) => due && isOverdue({ status: 'open', due_at: due })],
  ['in_review', 'In review', ({ stage }) => stage === 'in_review'],
  ['asked', 'Needs an answer', ({ has_question }) => has_question],
  ['expired', 'Lease ended', ({ claim }) => claim?.has_ended],
];

export const FACETS: Facet[] = [
  { name: 'stage', title: 'Status', valuesOf: ({ stage }) => [stage], labels: STAGE_NAMES },
  {
    name: 'is',
    title: 'Attention',
    valuesOf: (card) => NEEDS.filter(([, , test]) => test(card)).map(([value]) => value),
    labels: Object.fromEntries(NEEDS.map(([value, label]) => [value, label])),
  },
  { name: 'priority', title: 'Priority', valuesOf: ({ priority }) => [`P${priority}`] },
  { name: 'type', title: 'Type', valuesOf: ({ type }) => [type] },
  { name: 'assignee', title: 'Assignee', valuesOf: ({ assignee = '' }) => [assignee], keyOf: nameKey },
  { name: 'spec', title: 'Spec', valuesOf: ({ spec }) => [spec] },
  { name: 'label', title: 'Label', valuesOf: ({ labels = [] }) => labels },
];

/** A card must pass each facet, with any of that facet's chosen values. */
export function filtered(cards: readonly Card[], params: URLSearchParams, except?: Facet): readonly Card[] {
  return FACETS.filter((facet) => facet !== except && params.has(facet.name)).reduce((kept, facet) => {
    const chosen = new Set(params.getAll(facet.name).map((value) => keyIn(facet, value)));
    return kept.filter((card) => facet.valuesOf(card).some((value) => chosen.has(keyIn(facet, value))));
  }, cards);
}

/** How many cards each value would give, with the other facets as they are. A value has its commonest spelling. */
export function countsOf(cards: readonly Card[], params: URLSearchParams, facet: Facet): [string, number][] {
  const spellings = new Map(params.getAll(facet.name).map((value) => [value, 0]));
  for (const card of filtered(cards, params, facet))
    for (const value of facet.valuesOf(card)) spellings.set(value, (spellings.get(value) ?? 0) + 1);
  const counts = new Map<string, [string, number]>();
  for (const [value, count] of [...spellings].toSorted(byCount)) {
    const [commonest, sum] = counts.get(keyIn(facet, value)) ?? [value, 0];
    counts.set(keyIn(facet, value), [commonest, sum + count]);
  }
  return [...counts.values()].toSorted(facet.name === 'priority' ? byName : byCount);
}

export function keyIn({ keyOf }: Facet, value: string): string {
  return keyOf ? keyOf(value) : value;
}

export function labelIn({ labels = {} }: Facet, value: string): string {
  return (Object.hasOwn(labels, value) && labels[value]) || value || 'None';
}

function byName([first]: [string, number], [second]: [string, number]): number {
  return compareText(first, second);
}

function byCount(first: [string, number], second: [string, number]): number {
  return second[1] - first[1] || byName(first, second);
}
