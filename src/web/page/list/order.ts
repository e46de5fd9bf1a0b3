// The list's order. It is that of `sl list --sort`, whose code does the sorting.
import { sortByKeys, type SortKey } from '../../../issues/query/sort-keys.js';
import type { Card, Stage } from '../../../issues/views/board/types.js';
import type { Issue } from '../../../model/issue-types.js';

/** The field that each key of `--sort` reads, as a card has it. */
const FIELDS = new Map<string, (card: Card) => Record<string, unknown>>([
  ['id', () => ({})],
  ['title', ({ title }) => ({ title })],
  ['status', ({ stage, claim }) => ({ status: stage === 'done' ? 'closed' : claim ? 'in_progress' : 'open' })],
  ['priority', ({ priority }) => ({ priority })],
  ['type', ({ type }) => ({ issue_type: type })],
  ['due', ({ due, was_due: earlier }) => ({ due_at: due ?? earlier })],
  ['estimate', ({ estimate }) => ({ estimated_minutes: estimate })],
  ['spec', ({ spec }) => ({ spec_context: spec })],
  ['assignee', ({ assignee }) => ({ assignee })],
  ['updated', (card) => ({ updated_at: updatedAt(card) })],
]);

/** The command has no stages. They go as its statuses do: in progress, open, closed. */
const STAGE_ORDER: Stage[] = ['in_progress', 'in_review', 'ready', 'blocked', 'parent', 'deferred', 'done'];

/** A leading `-` turns the order around. Ties keep theirs. */
export function sorted(cards: readonly Card[], sort: string): readonly Card[] {
  const key = sort.replace(/^-/, '');
  if (key === 'stage') {
    const stages = sort === key ? STAGE_ORDER : STAGE_ORDER.toReversed();
    return stages.flatMap((wanted) => cards.filter(({ stage }) => stage === wanted));
  }
  const fieldsOf = FIELDS.get(key);
  if (!fieldsOf) return cards;
  const byIssue = new Map(cards.map((card) => [{ id: card.id, ...fieldsOf(card) } as Issue, card]));
  return sortByKeys([...byIssue.keys()], [{ key: key as SortKey, isReversed: sort !== key }]).flatMap(
    (issue) => byIssue.get(issue) ?? [],
  );
}

function updatedAt({ updated, updated_ns: rest = 0 }: Card): string {
  return new Date(updated).toISOString().replace('Z', `${String(rest).padStart(6, '0')}Z`);
}
