// One state of the ledger, whole, for a view that can ask no further questions.
import { basename } from 'node:path';
import { unreviewedConflicts, wholeConflict } from '../../../../sync/records/conflicts/conflicts.js';
import { type ConflictReview, reviewOf } from '../../../conflicts/conflicts.js';
import { type IssueSource, openIssues } from '../../query/select.js';
import type { IssueDetails } from '../types.js';
import { cardsOf } from './cards.js';
import type { Board } from './types.js';
import { detailsOfEach } from '../details.js';
import { MEMORY } from '../../../model/layout.js';
import { derive } from '../../../model/memory-table.js';
import type { MemoryEntry } from '../../../model/memory-types.js';
import type { Project } from '../../../project/project.js';
import { type Activity, activityOf } from './live.js';

export interface Snapshot {
  taken_at: string;
  board: Board;
  details: Omit<IssueDetails, 'commits'>[];
  conflicts: ConflictReview[];
  memory: MemoryEntry[];
  /** The newest commits. A ledger that was read with no clone has none. */
  activity: Activity[];
}

const COMMITS = 200;

export async function snapshotOf(project: Project): Promise<Snapshot> {
  const snapshot = snapshotAt(await openIssues(project), basename(project.repo.root));
  return { ...snapshot, activity: await activityOf(project, { limit: COMMITS }) };
}

export function snapshotAt(source: Pick<IssueSource, 'tree' | 'externals'>, name: string): Snapshot {
  const { tree } = source;
  return {
    taken_at: new Date().toISOString(),
    board: { name, actor: null, cards: cardsOf(source) },
    details: detailsOfEach(source),
    conflicts: unreviewedConflicts(tree).map((conflict) => reviewOf(tree, wholeConflict(tree, conflict))),
    memory: [...tree.rows(MEMORY)].flatMap(({ row }) => (row.fault() ? [] : derive(row.value))),
    activity: [],
  };
}
