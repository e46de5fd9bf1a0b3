// The lists of issues. The command line, the library, MCP and the page all choose one of them by its name.
import { realpathSync } from 'node:fs';
import { relative, sep } from 'node:path';
import type { Issue, IssueFilter, IssueView } from '../../model/issue-types.js';
import { openQuestions } from '../../model/team.js';
import type { Project } from '../../project/project.js';
import { isOwn, Readiness } from '../rules/readiness.js';
import type { PageRequest } from '../views/types.js';
import { statusesOf } from './filter.js';
import { issueOf } from './find.js';
import { byUrgency, inListOrder } from './order.js';
import { rankIssues } from './search.js';
import { isBlocked, type IssueSource, selectIssues } from './select.js';
import { unclosedIssues } from './unclosed.js';

type List = (source: IssueSource, filter: IssueFilter) => Issue[];

const LISTS: Record<Exclude<IssueView, 'search'>, List> = {
  list: (source, filter) => byUrgencyThenClosed(source, withDirectoryLabel(source.project, filter)),
  ready(source, given) {
    const { project, tree } = source;
    const filter = inEverySpec(withDirectoryLabel(project, given));
    // Asking for someone's issues is asking what that person could start.
    // The actor's name may take asking git, and matters only if work is assigned.
    const isForActor =
      filter.assignee === undefined && [...unclosedIssues(tree).values()].some(({ row }) => row.value.assignee);
    return findStartable(source, filter, isForActor ? project.store.identity.actor() : undefined);
  },
  blocked(source, filter) {
    const readiness = new Readiness(source);
    const unclosed = unclosedBelow(source, inEverySpec(withDirectoryLabel(source.project, filter)));
    return byUrgency(unclosed.filter((issue) => readiness.isBlocked(issue)));
  },
  stored: (source, filter) => selectIssues(source, withDirectoryLabel(source.project, filter)).map(issueOf),
  unblocked: (source, filter) => findReady(source, withDirectoryLabel(source.project, filter)),
  'directly-blocked': (source, filter) =>
    byUrgency(selectIssues(source, { ...filter, blocked: true }, { onlyUnclosed: true }).map(issueOf)),
};

/** In the list's own order. Those past the limit may be left out, but count in the total. */
export function findListed(source: IssueSource, request: PageRequest): { found: Issue[]; total: number } {
  if (request.view === 'search') return rankIssues(source, request.words ?? '', request);
  const found = LISTS[request.view](source, request);
  return { found, total: found.length };
}

/** The rule of `sl issue ready`: not closed, not deferred, and no open question or blocker of its own. Best first. */
export function findReady(source: IssueSource, filter: IssueFilter): Issue[] {
  const readiness = new Readiness(source);
  const unclosed = unclosedBelow(source, filter);
  return byUrgency(
    unclosed.filter(
      (issue) => !isBlocked(source, issue) && !readiness.isDeferred(issue) && openQuestions(issue).length === 0,
    ),
  );
}

/** What the actor could start now: their own first, then by priority and age. With no actor, what anyone could. */
export function findStartable(source: IssueSource, filter: IssueFilter, actor: string | undefined): Issue[] {
  const readiness = new Readiness(source);
  const unclosed = unclosedBelow(source, filter);
  const ready = byUrgency(unclosed.filter((issue) => readiness.isReady(issue, actor)));
  if (actor === undefined) return ready;
  return [...ready.filter((issue) => isOwn(issue, actor)), ...ready.filter((issue) => !isOwn(issue, actor))];
}

/** In a folder that `directory.labels` names, its label is the default filter. The deepest folder wins. */
export function withDirectoryLabel({ settings, repo, cwd, inform }: Project, filter: IssueFilter): IssueFilter {
  const entries = Object.entries(settings['directory.labels']);
  if (entries.length === 0 || filter.labels || filter.anyLabels) return filter;
  const here = `${relative(repo.root, realpathSync.native(cwd)).split(sep).join('/')}/`;
  const matches = entries.filter(([folder]) => here.startsWith(`${folder.replace(/^\.?\/|\/$/g, '')}/`));
  const label = matches.toSorted(([first], [second]) => second.length - first.length)[0]?.[1];
  if (label === undefined) return filter;
  inform(`Only issues labelled ${label}, as directory.labels says for this folder.`);
  return { ...filter, labels: [label] };
}

/** Here `all` means closed issues too. */
function byUrgencyThenClosed(source: IssueSource, filter: IssueFilter): Issue[] {
  const readiness = new Readiness(source);
  const statuses = statusesOf(filter);
  const wantsClosed = statuses.length > 0 ? statuses.includes('closed') : filter.all === true;
  const selected = selectIssues(source, inEverySpec(filter), { onlyUnclosed: !wantsClosed }).map(issueOf);
  return inListOrder(selected.filter((issue) => !filter.blocked || readiness.isBlocked(issue)));
}

/** The filter `blocked` counts only an issue's own blockers, so these lists apply the whole rule themselves. */
function inEverySpec(filter: IssueFilter): IssueFilter {
  return { ...filter, all: true, blocked: false };
}

function unclosedBelow(source: IssueSource, filter: IssueFilter): Issue[] {
  return selectIssues(source, { ...filter, recursive: true }, { onlyUnclosed: true }).map(issueOf);
}
