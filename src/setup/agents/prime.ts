import { readRef } from '../../../sync/git/refs.js';
import { unreviewedConflicts } from '../../../sync/records/conflicts/conflicts.js';
import { type BriefIssue, briefOf } from '../../issues/views/brief.js';
import { withClaimsOnMain } from '../../issues/query/claims-on-main.js';
import { issueOf } from '../../issues/query/find.js';
import { findStartable, openIssues } from '../../issues/query/list.js';
import { byUrgency } from '../../issues/query/order.js';
import { isOwn } from '../../issues/rules/readiness.js';
import { unclosedIssues } from '../../issues/query/unclosed.js';
import { relevantEntries } from '../../memory/context.js';
import type { Project } from '../../project/project.js';
import { MOST_CLAIMS, MOST_READY, renderPrimer } from './primer.js';

export interface Primer {
  /** Markdown for an agent's context. It is empty where there is no ledger. */
  text: string;
  /** Set when the checkout is on a data branch other than main. */
  data_branch?: string | undefined;
  /** The first of the actor's claims, and of the ready issues. */
  mine: BriefIssue[];
  next: BriefIssue[];
}

export const NO_PRIMER: Primer = { text: '', mine: [], next: [] };

export async function prime(project: Project, budget?: number): Promise<Primer> {
  if (!hasLedger(project)) return NO_PRIMER;
  const source = await withClaimsOnMain(await openIssues(project));
  const assigned = [...unclosedIssues(source.tree).values()].map(issueOf).filter(({ assignee }) => assignee);
  // Finding out who this is may start git, and makes no difference while nothing is assigned.
  const actor = assigned.length > 0 ? project.store.identity.actor() : 'anyone';
  const mine = byUrgency(assigned.filter((issue) => issue.status === 'in_progress' && isOwn(issue, actor)));
  // Gates and human steps are for people.
  const ready = findStartable(source, { all: true }, actor).filter((issue) => issue.step_type === undefined);
  const memory = relevantEntries(project, source.tree);
  const draft = project.store.isMain ? undefined : project.store.dataBranch;
  return {
    data_branch: draft,
    text: renderPrimer({ draft, mine, ready, memory, conflicts: unreviewedConflicts(source.tree).length }, budget),
    mine: mine.slice(0, MOST_CLAIMS).map(briefOf),
    next: ready.slice(0, MOST_READY).map(briefOf),
  };
}

/** A new clone has only the remote's branch. Reading with neither could start a ledger that nobody asked for. */
function hasLedger({ repo, store }: Project): boolean {
  if (store.tip() !== undefined) return true;
  const remote = store.remote();
  return remote !== undefined && readRef(repo, remote.trackingRef) !== undefined;
}
