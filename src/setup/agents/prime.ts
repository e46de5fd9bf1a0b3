import { toLedgerError } from '../../../merge/error.js';
import { unreviewedConflicts } from '../../../sync/records/conflicts/conflicts.js';
import { type IssueSource, openIssues } from '../../issues/query/select.js';
import { listUnclosed } from '../../issues/query/unclosed.js';
import { loadExternals } from '../../issues/rules/blockers.js';
import { type BriefIssue, briefOf } from '../../issues/views/brief.js';
import { withClaimsOnMain } from '../../issues/query/claims-on-main.js';
import { findStartable } from '../../issues/query/list.js';
import { Readiness } from '../../issues/rules/readiness.js';
import { lessonsForWork } from '../../memory/fitting.js';
import type { Project } from '../../project/project.js';
import { lastFetched } from '../../project/remote.js';
import type { Scope } from '../../project/scope.js';
import { inboxOf, teamIssues } from '../../team/inbox/inbox.js';
import { describeHeld, splitClaims } from '../../team/status.js';
import type { HeldIssue, InboxItem } from '../../team/types.js';
import { PROGRAM_NAME } from '../../text/program-name.js';
import { MOST_CLAIMS, MOST_NEEDS, MOST_READY, renderPrimer } from './primer.js';

export interface Primer {
  /** Markdown for an agent's context. It is empty in a project that does not use the tracker. */
  text: string;
  /** Set when the checkout is on a data branch other than main. */
  data_branch?: string | undefined;
  /** The first of what needs the actor, of this checkout's claims, and of the ready issues. */
  inbox: InboxItem[];
  mine: HeldIssue[];
  next: BriefIssue[];
}

const NO_PRIMER: Primer = { text: '', inbox: [], mine: [], next: [] };

/** This runs when a session starts, which must not fail because of us. So any failure is only a warning. */
export async function primeIfPossible(scope: Scope, budget: number | undefined): Promise<Primer> {
  try {
    return scope.findRepository() ? await prime(await scope.open(), budget) : NO_PRIMER;
  } catch (error) {
    const message = `The issues can't be read. ${toLedgerError(error).message}`;
    scope.notify({ level: 'warning', message, hint: `Run \`${PROGRAM_NAME} doctor\`.` });
    return NO_PRIMER;
  }
}

async function prime(project: Project, budget?: number): Promise<Primer> {
  const source = isSetUp(project) ? await withClaimsOnMain(await openIssues(project)) : await preview(project);
  if (!source) return NO_PRIMER;
  const team = await teamIssues(source);
  const { own, others } = splitClaims(team);
  // Finding out who this is may start git, and makes no difference while nothing is assigned.
  const actor = listUnclosed(source.tree).some(({ assignee }) => assignee) ? project.store.identity.actor() : 'anyone';
  // Gates and human steps are for people.
  const ready = findStartable(source, { all: true }, actor).filter((issue) => issue.step_type === undefined);
  const readiness = new Readiness(team);
  const facts = {
    dataBranch: project.store.isMain ? undefined : project.store.dataBranch,
    inbox: inboxOf(team),
    mine: own.slice(0, MOST_CLAIMS).map((issue) => describeHeld(issue, readiness)),
    claims: own.length,
    others: others.length,
    ready,
    memory: await lessonsForWork(project, source.tree, own, ready),
    conflicts: unreviewedConflicts(source.tree).length,
  };
  return {
    data_branch: facts.dataBranch,
    text: renderPrimer(facts, budget),
    inbox: facts.inbox.slice(0, MOST_NEEDS),
    mine: facts.mine,
    next: ready.slice(0, MOST_READY).map(briefOf),
  };
}

/** It starts no ledger, as a read would. */
export async function usesTracker(project: Project): Promise<boolean> {
  return isSetUp(project) || lastFetched(project) !== undefined || hasTrackedExports(project);
}

async function hasTrackedExports(project: Project): Promise<boolean> {
  return (await import('../../project/tracked-exports.js')).trackedExports(project).length > 0;
}

function isSetUp({ store }: Project): boolean {
  if (store.tip() !== undefined) return true;
  // The hidden worktree remembers a branch that was deleted.
  const { head, manifest } = store.openWorktree();
  return (head ?? manifest) !== undefined;
}

/** Reading sets the clone up, which a session's start must not do: the user may just have run `sl uninstall`. */
async function preview(project: Project): Promise<IssueSource | undefined> {
  if (!(await usesTracker(project))) return undefined;
  const { tree } = await project.ledger.preview();
  return { project, tree, externals: await loadExternals(project, tree) };
}
