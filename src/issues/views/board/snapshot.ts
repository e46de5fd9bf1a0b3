// One state of the ledger, whole, for a view that can ask no further questions.
import { basename } from 'node:path';
import { isHistoryCut } from '../../../../sync/git/shallow.js';
import { log } from '../../../../sync/history/log.js';
import type { LogEntry } from '../../../../sync/history/types.js';
import { unreviewedConflicts, wholeConflict } from '../../../../sync/records/conflicts/conflicts.js';
import { notFound } from '../../../text/errors.js';
import { reviewOf } from '../../../conflicts/review.js';
import type { ConflictReview } from '../../../conflicts/review-types.js';
import { withClaimsOnMain } from '../../query/claims-on-main.js';
import { type IssueSource, openIssues } from '../../query/select.js';
import type { IssueDetails } from '../types.js';
import { withoutWholeRecords } from './activity.js';
import { cardsOf } from './cards.js';
import type { Board } from './types.js';
import { detailsOfEach } from '../details.js';
import { planOf } from '../plan/steps.js';
import type { Plan } from '../plan/types.js';
import { MEMORY } from '../../../model/layout.js';
import { derive } from '../../../model/memory-table.js';
import type { MemoryEntry } from '../../../model/memory-types.js';
import type { Project } from '../../../project/project.js';

export interface Snapshot {
  taken_at: string;
  board: Board;
  plan: Plan;
  details: Omit<IssueDetails, 'commits'>[];
  conflicts: ConflictReview[];
  memory: MemoryEntry[];
  /** The newest commits, each with all its changes. A ledger that was read with no clone has none. */
  activity: LogEntry[];
  /** The ledger has older commits than those. */
  is_history_cut: boolean;
}

const COMMITS = 200;

export async function snapshotOf(project: Project): Promise<Snapshot> {
  const { repo, store, ledger } = project;
  await requireLedger(project);
  const source = await openIssues(project);
  const snapshot = snapshotAt(source, basename(repo.root), await withClaimsOnMain(source));
  const entries = await log(ledger, { limit: COMMITS + 1 });
  const isShallow = isHistoryCut(repo, [store.ref]);
  if (isShallow)
    project.warn('This clone is shallow, so the site lacks older history.', '`sl sync --no-push` fetches it.');
  if (!store.isMain)
    project.warn(`The site shows the data branch ${store.dataBranch}.`, '`sl branch switch main` leaves it.');
  // The commit at a shallow clone's cut would seem to have added everything.
  const activity = entries.slice(0, Math.min(COMMITS, entries.length - Number(isShallow))).map(withoutWholeRecords);
  const board = { ...snapshot.board, data_branch: store.dataBranch };
  return { ...snapshot, board, activity, is_history_cut: activity.length < entries.length };
}

/** A shallow or single-branch clone has not fetched the ledger, and its site would say that there are no issues. */
async function requireLedger(project: Project): Promise<void> {
  const remote = (await project.head()).commit === undefined && project.store.remote();
  if (!remote) return;
  throw notFound(
    'This clone has no ledger, so no site was written.',
    `Run \`sl sync --no-push\` to fetch it from ${remote.name}, and export again.`,
  );
}

/** On a data branch, the board and the plan show `claimed`, which has main's claims. */
export function snapshotAt(source: Pick<IssueSource, 'tree' | 'externals'>, name: string, claimed = source): Snapshot {
  const { tree } = source;
  return {
    taken_at: new Date().toISOString(),
    board: { name, actor: null, cards: cardsOf(claimed) },
    plan: planOf(claimed),
    details: detailsOfEach(source),
    conflicts: unreviewedConflicts(tree).map((conflict) => reviewOf(tree, wholeConflict(tree, conflict))),
    memory: [...tree.rows(MEMORY)].flatMap(({ row }) => (row.fault() ? [] : derive(row.value))),
    activity: [],
    is_history_cut: true,
  };
}
