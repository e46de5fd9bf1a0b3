// Answers the page's reads from the data that came with it.
import { LedgerError } from '../../../../merge/error.js';
import { formerIdOf } from '../../../../sync/records/former-ids.js';
import { pickById } from '../../../../sync/records/pick.js';
import type { InputOf } from '../../../api/call.js';
import { selectConflicts, type Selection } from '../../../conflicts/select.js';
import { textsOf } from '../../../issues/query/searched-texts.js';
import { type Activity, withFirstChanges } from '../../../issues/views/board/activity.js';
import { notFound, orRefusal } from '../../../text/errors.js';
import { rank } from '../../../text/rank.js';
import type { PageRead, Reply, Snapshot } from '../../protocol.js';

type Answers = { [Name in PageRead]?: (snapshot: Snapshot, input: InputOf<Name>) => unknown };

const { ledgerSnapshot } = window as { ledgerSnapshot?: string };
export const SNAPSHOT = ledgerSnapshot === undefined ? undefined : (JSON.parse(ledgerSnapshot) as Snapshot);

const ANSWERS: Answers = {
  'board.version': ({ taken_at }) => taken_at,
  'board.cards': ({ board }) => board,
  'board.activity': activity,
  'board.plan': ({ plan }) => plan,
  'issues.describe': (snapshot, { ids }) => ids.map((id) => detailsOf(snapshot, id)),
  'issues.page': search,
  'conflicts.review': conflictsOf,
  'memory.list': ({ memory }) => memory.toSorted((first, second) => second.score - first.score),
};

export function answerFromSnapshot(name: string, input: unknown): Reply<unknown> {
  const answer = orRefusal(() => {
    if (SNAPSHOT) return ANSWERS[name as PageRead]?.(SNAPSHOT, input as never) ?? null;
    throw notFound(
      'The data of this site is missing.',
      'Keep data.js beside index.html, or run `sl web --export` again.',
    );
  });
  if (!(answer instanceof LedgerError)) return { notices: [], value: answer };
  return { notices: [], error: { code: answer.code, message: answer.message, hint: answer.hint } };
}

/** In the order of `findIssue`: the id itself, an id from Beads, the start of an id. */
function detailsOf({ details }: Snapshot, wanted: string): Snapshot['details'][number] {
  const found =
    details.find(({ issue }) => issue.id === wanted) ??
    details.find(({ issue }) => formerIdOf({ value: issue }) === wanted) ??
    pickById(
      wanted,
      details.map((other) => ({ id: other.issue.id, other })),
    )?.other;
  if (found) return found;
  throw notFound(`There is no issue ${wanted} in this copy.`, 'It may be newer than the copy, or deleted.');
}

function activity(snapshot: Snapshot, { id, author, limit }: InputOf<'board.activity'>): Activity[] {
  return snapshot.activity
    .filter((entry) => author === undefined || entry.author.toLowerCase().includes(author.toLowerCase()))
    .map((entry) => ({ ...entry, changes: entry.changes.filter((change) => id === undefined || change.id === id) }))
    .filter(({ changes }) => id === undefined || changes.length > 0)
    .slice(0, limit)
    .map(withFirstChanges);
}

function conflictsOf({ conflicts: reviews }: Snapshot, selection: Selection): Snapshot['conflicts'] {
  const stored = reviews.map(({ conflict }) => conflict);
  const selected = new Set(selectConflicts(stored, selection));
  return reviews.filter(({ conflict }) => selected.has(conflict));
}

function search({ details }: Snapshot, { words = '' }: InputOf<'issues.page'>): unknown {
  const found = rank(details, words, ({ issue, comments }) => textsOf(issue, comments), { needsAll: true });
  return { rows: found.map(({ issue: { id } }) => ({ record: { id } })) };
}
