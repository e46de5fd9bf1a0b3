// Answers the page's reads from the data that came with it.
import type { InputOf } from '../../../api/call.js';
import { LONG_TEXTS } from '../../../model/issue-fields.js';
import { rank } from '../../../text/rank.js';
import type { PageRead, Reply, Snapshot } from '../../protocol.js';
import { textOf } from '../parts/format.js';

type Answers = { [Name in PageRead]?: (snapshot: Snapshot, input: InputOf<Name>) => unknown };

const { ledgerSnapshot } = window as { ledgerSnapshot?: string };
export const SNAPSHOT = ledgerSnapshot === undefined ? undefined : (JSON.parse(ledgerSnapshot) as Snapshot);

const ANSWERS: Answers = {
  'board.version': ({ taken_at }) => taken_at,
  'board.cards': ({ board }) => board,
  'board.activity': activity,
  'issues.describe': ({ details }, { ids }) => details.filter(({ issue }) => ids.includes(issue.id)),
  'issues.page': search,
  'conflicts.review': ({ conflicts }) => conflicts,
  'memory.list': ({ memory }) => memory.toSorted((first, second) => second.score - first.score),
};

export function answerFromSnapshot(name: string, input: unknown): Reply<unknown> {
  if (SNAPSHOT) return { notices: [], value: ANSWERS[name as PageRead]?.(SNAPSHOT, input as never) ?? null };
  const hint = 'Keep data.js beside index.html, or run `sl web --export` again.';
  return { notices: [], error: { code: 'NOT_FOUND', message: 'The data of this site is missing.', hint } };
}

function activity(snapshot: Snapshot, { id, author, limit }: InputOf<'board.activity'>): Snapshot['activity'] {
  return snapshot.activity
    .filter((entry) => author === undefined || entry.author.toLowerCase().includes(author.toLowerCase()))
    .map((entry) => ({ ...entry, changes: entry.changes.filter((change) => id === undefined || change.id === id) }))
    .filter(({ changes }) => id === undefined || changes.length > 0)
    .slice(0, limit);
}

function search({ details }: Snapshot, { words = '' }: InputOf<'issues.page'>): unknown {
  const textsOf = ({ issue, comments }: Snapshot['details'][number]): [string, number][] =>
    [issue.id, issue.title, issue.labels, ...LONG_TEXTS.map(({ name }) => issue[name])]
      .concat(comments.map(({ text }) => text))
      .map((value, index) => [textOf(value), index < 2 ? 5 : 1]);
  return { rows: rank(details, words, textsOf, { needsAll: true }).map(({ issue }) => ({ record: { id: issue.id } })) };
}
