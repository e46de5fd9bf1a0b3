// The rule for what someone could start now. `sl ready`, `sl claim`, `sl close` and the home screen all ask it.
import { stringsOf, textOf } from '../../../merge/codec/json.js';
import { groupByEach } from '../../../merge/multimap.js';
import type { Placed } from '../../../merge/table.js';
import type { Tree } from '../../../sync/records/tree.js';
import { hasLapsed } from '../../model/claims.js';
import type { Blocker, Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { isSameName, openQuestions } from '../../model/team.js';
import { type Externals, openBlockers } from './blockers.js';
import { issueOf } from '../query/find.js';
import { earlierInPlan } from './plan-order.js';
import { hasGate } from './status.js';
import { closedAncestors, closedSteps, listUnclosed, unclosedIssues } from '../query/unclosed.js';

/** What an issue and its ancestors hand down to its children. */
interface Holds {
  /** One list for each ancestor that has any, nearest first. Copying them down a long chain would take n² steps. */
  blockers: BlockerChain | undefined;
  isDeferred: boolean;
}

interface BlockerChain {
  own: Blocker[];
  above: BlockerChain | undefined;
}

const NO_HOLDS: Holds = { blockers: undefined, isDeferred: false };

/** Names match in any letter case. */
export function isOwn(issue: Issue, actor: string): boolean {
  return Boolean(issue.assignee) && isSameName(textOf(issue.assignee), actor);
}

/** By its own fields. A `defer_until` that is no date hides nothing. */
export function isDeferred(issue: Issue, now = new Date()): boolean {
  if (issue.deferred === true) return true;
  return typeof issue.defer_until === 'string' && Date.parse(issue.defer_until) > now.getTime();
}

/** Answers for one state of the ledger, and remembers what it has worked out. */
export class Readiness {
  readonly #tree: Tree;
  readonly #externals: Externals;
  readonly #now: Date;
  readonly #holds = new Map<string, Holds>();
  readonly #closedParents = new Map<string, Placed | undefined>();
  #children: Map<string, Issue[]> | undefined;

  constructor({ tree, externals }: { tree: Tree; externals: Externals }, now = new Date()) {
    this.#tree = tree;
    this.#externals = externals;
    this.#now = now;
  }

  /** With no actor, it does not matter whose the issue is. */
  isReady(issue: Issue, actor?: string): boolean {
    const isFree = issue.status === 'open' && (actor === undefined || !issue.assignee || isOwn(issue, actor));
    if (!isFree && !hasLapsed(issue, this.#now)) return false;
    if (issue.closes_with_children === true || openQuestions(issue).length > 0) return false;
    return this.openChildren(issue).length === 0 && !this.isDeferred(issue) && !this.isBlocked(issue);
  }

  /** The open issues that it waits for: its own blockers, those behind a closed gate, and its ancestors'. */
  blockers(issue: Issue): Blocker[] {
    if (issue.status === 'closed') return [];
    const lists = [this.#ownBlockers(issue)];
    for (let chain = this.#inherited(issue).blockers; chain; chain = chain.above) lists.push(chain.own);
    return eachOnce(lists.flat());
  }

  isBlocked(issue: Issue): boolean {
    if (issue.status === 'closed') return false;
    return this.#ownBlockers(issue).length > 0 || this.#inherited(issue).blockers !== undefined;
  }

  /** Deferring an epic defers the work in it. */
  isDeferred(issue: Issue): boolean {
    return issue.status !== 'closed' && (isDeferred(issue, this.#now) || this.#inherited(issue).isDeferred);
  }

  openChildren({ id }: Issue): readonly Issue[] {
    this.#children ??= groupByEach(listUnclosed(this.#tree), ({ parentId }) => stringsOf(parentId).slice(0, 1));
    return this.#children.get(id) ?? [];
  }

  /** With build → gate → deploy, approving the gate early leaves deploy waiting for build. */
  #ownBlockers(issue: Issue): Blocker[] {
    if (issue.blocked_by === undefined) return [];
    const steps = closedSteps(this.#tree);
    const blockers = openBlockers(this.#tree, this.#externals, issue);
    // A set's loop also visits what is added meanwhile, and each id only once.
    const ids = new Set(stringsOf(issue.blocked_by));
    for (const id of ids) {
      const placed = steps.get(id);
      const gate = placed && issueOf(placed);
      if (!gate || !hasGate(gate)) continue;
      for (const blocker of openBlockers(this.#tree, this.#externals, gate)) blockers.push({ ...blocker, via: id });
      for (const earlier of stringsOf(gate.blocked_by)) ids.add(earlier);
    }
    return blockers.length > 0 ? blockers : earlierInPlan(this.#tree, issue);
  }

  #inherited(issue: Issue): Holds {
    if (issue.parentId === undefined) return NO_HOLDS;
    const pending: Issue[] = [];
    let holds: Holds | undefined;
    for (const ancestor of this.#ancestors(issue.id)) {
      holds = this.#holds.get(ancestor.id);
      if (holds) break;
      pending.push(ancestor);
    }
    holds ??= NO_HOLDS;
    for (const ancestor of pending.toReversed()) {
      const own = this.#outsideBlockers(ancestor);
      holds = {
        blockers: own.length > 0 ? { own, above: holds.blockers } : holds.blockers,
        isDeferred: holds.isDeferred || (ancestor.status !== 'closed' && isDeferred(ancestor, this.#now)),
      };
      this.#holds.set(ancestor.id, holds);
    }
    return holds;
  }

  /** A feature that is blocked by its own task must not hold that task back. */
  #outsideBlockers(ancestor: Issue): Blocker[] {
    const isInside = (id: string): boolean => {
      if (id === ancestor.id) return true;
      for (const above of this.#ancestors(id)) {
        if (above.id === ancestor.id) return true;
        // Holds are worked out from the top down, so an issue that has them is not below this ancestor.
        if (this.#holds.has(above.id)) return false;
      }
      return false;
    };
    return this.#ownBlockers(ancestor)
      .filter(({ id }) => !isInside(id))
      .map((blocker) => ({ ...blocker, via: ancestor.id }));
  }

  /** Of an issue that is not closed, nearest first. A cycle of parents is walked once. */
  *#ancestors(id: string): Generator<Issue> {
    const seen = new Set<string>();
    let placed = unclosedIssues(this.#tree).get(id);
    while ((placed = placed && this.#parentOf(placed)) && !seen.has(placed.row.id)) {
      seen.add(placed.row.id);
      yield issueOf(placed);
    }
  }

  #parentOf(child: Placed): Placed | undefined {
    const [id] = stringsOf(issueOf(child).parentId);
    if (id === undefined) return undefined;
    const known = unclosedIssues(this.#tree).get(id) ?? closedAncestors(this.#tree).get(id);
    if (known) return known;
    if (!this.#closedParents.has(id)) this.#closedParents.set(id, this.#tree.find(ISSUES, id, child.path));
    return this.#closedParents.get(id);
  }
}

function eachOnce(blockers: readonly Blocker[]): Blocker[] {
  const byId = new Map<string, Blocker>();
  for (const blocker of blockers) if (!byId.has(blocker.id)) byId.set(blocker.id, blocker);
  return [...byId.values()];
}
