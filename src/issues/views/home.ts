// The home screen: the work, and all that needs someone's attention. It never asks the remote.
import { missingHooks } from '../../../hooks/install.js';
import type { Program } from '../../../hooks/types.js';
import { lastExchange } from '../../../sync/exchange/last-sync.js';
import { syncStatus } from '../../../sync/exchange/status.js';
import type { Issue } from '../../model/issue-types.js';
import { hasBeadsToMigrate } from '../../project/beads-traces.js';
import type { Project } from '../../project/project.js';
import { federatedStops } from '../../project/sync-status.js';
import { withClaimsOnMain } from '../query/claims-on-main.js';
import type { IssueSource } from '../query/select.js';
import { listUnclosed } from '../query/unclosed.js';
import { briefOf } from './brief.js';
import { commitsClosing } from '../query/code-commits.js';
import { isUntouchedFor } from '../query/filter.js';
import { overviewOf } from './overview.js';
import type { Home } from './types.js';

const NEXT_ISSUES = 5;
const STALE_DAYS = 7;

export async function homeOf(issues: IssueSource, program: Program | undefined): Promise<Home> {
  const { project } = issues;
  const source = await withClaimsOnMain(issues);
  const remote = project.store.remote();
  const sync = await syncStatus(project.ledger, remote, { offline: true });
  const unclosed = listUnclosed(source.tree);
  return {
    data_branch: project.store.dataBranch,
    ...overviewOf(source, NEXT_ISSUES),
    unpublished: remote ? sync.local_ahead : 0,
    incoming: sync.remote_ahead,
    conflicts: sync.conflicts,
    remote: sync.remote,
    last_sync: (remote && lastExchange(project.store, remote)) ?? null,
    synced_at: sync.synced_at,
    sync_stop: sync.stop,
    federated_stops: federatedStops(project, remote),
    rewritten: sync.rewritten,
    unseen: sync.unseen,
    push_refused: sync.last_refusal !== null,
    missing_hooks: remote && program ? missingHooks(project.repo, program, project.store.gitConfig) : [],
    stale_claims: unclosed
      .filter((issue) => issue.status === 'in_progress' && issue.assignee && isUntouchedFor(issue, STALE_DAYS))
      .map(briefOf),
    closed_in_code: closedInCode(project, unclosed),
    beads_to_migrate: hasBeadsToMigrate(project.repo, source.tree),
  };
}

function closedInCode(project: Project, unclosed: readonly Issue[]): Home['closed_in_code'] {
  if (unclosed.length === 0) return [];
  const commits = commitsClosing(project);
  return unclosed.flatMap((issue) => {
    const closing = commits.get(issue.id);
    return closing ? [{ ...briefOf(issue), commit: closing.commit }] : [];
  });
}
