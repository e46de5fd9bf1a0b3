// `sl digest`: who closed, started, created, submitted and asked what in a period. It reads that period's commits only.
import { textOf } from '../../../merge/codec/json.js';
import { unlessCode } from '../../../merge/error.js';
import { addTo } from '../../../merge/multimap.js';
import type { Placed } from '../../../merge/table.js';
import { type Commit, exactRange, isoTime, listCommits } from '../../../sync/git/commits.js';
import { parseDate } from '../../../sync/history/date.js';
import { resolveRevision } from '../../../sync/history/revision.js';
import { TAGS } from '../../../sync/records/bookkeeping.js';
import type { Head, Tree } from '../../../sync/records/tree.js';
import type { Store } from '../../../sync/store/store.js';
import { commitsBetween, readChanges, type Version } from '../../../sync/store/versions/record-history.js';
import { openIssues, selectionOf } from '../../issues/query/select.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { type DigestEvent, eventsOf } from './events.js';
import type { Digest, DigestOptions } from './types.js';

interface Period {
  commits: Commit[];
  /** The ledger at the start, if that is a commit. */
  earlier?: Tree;
  includes: (event: DigestEvent) => boolean;
}

export async function digest(project: Project, { since = 'yesterday', spec }: DigestOptions = {}): Promise<Digest> {
  const source = await openIssues(project);
  const head = await project.head();
  const paths = new Set(selectionOf(source, { spec, all: true }).paths);
  const period = findPeriod(project.store, head, since.trim());
  const found: Digest = { closed: [], started: [], created: [], in_review: [], asked: [] };
  for (const [id, versions] of versionsByIssue(project.store, period.commits)) {
    const near = versions.at(-1)?.after?.path;
    const current = head.tree.find(ISSUES, id, near);
    if (!current || !paths.has(current.path)) continue;
    const steps = versions.map(({ commit, before, after }) => ({ commit, before: read(before), after: read(after) }));
    const issue = current.row.parse() as Issue;
    const events = eventsOf(issue, steps, read(period.earlier?.find(ISSUES, id, near)));
    // Of one person's questions on an issue, the last stands for all.
    const distinct = new Map(events.filter(period.includes).map((event) => [`${event.kind} ${event.by}`, event]));
    const title = textOf(issue.title);
    for (const { kind, by, at } of distinct.values()) found[kind].push({ id, title, by, at });
  }
  for (const items of Object.values(found)) items.sort((first, second) => Date.parse(first.at) - Date.parse(second.at));
  return found;
}

function findPeriod(store: Store, head: Head, since: string): Period {
  const { repo } = store;
  // A commit such as 3d21456d could be read as a span, too.
  const isRevision = /^[\da-f]{7,}$/i.test(since) || head.tree.find(TAGS, since);
  const start = isRevision ? undefined : parseDate(since, 'start')?.getTime();
  if (start !== undefined) {
    // A replayed commit keeps its date, so the dates are in no order, and git can't stop early.
    const all = head.commit === undefined ? [] : listCommits(repo, [head.commit]);
    // Git keeps whole seconds.
    const commits = all.filter((commit) => timeOf(commit) + 1000 > start);
    return { commits, includes: ({ at }) => Date.parse(at) >= start };
  }
  // What was done offline before a tag, and synced after it, is not in the tagged state. So it is news.
  const base = resolveRevision(store, head, since);
  const [baseTime = 0] = listCommits(repo, ['--max-count=1', base]).map(timeOf);
  return {
    commits: listCommits(repo, exactRange(repo, commitsBetween(base, head.commit))),
    earlier: store.treeAt(base),
    includes: ({ at, isFromElsewhere }) => !isFromElsewhere || Date.parse(at) >= baseTime,
  };
}

/** Oldest first. */
function versionsByIssue(store: Store, commits: readonly Commit[]): Map<string, Version[]> {
  const versions = new Map<string, Version[]>();
  for (const { commit, changes } of readChanges(store, commits).toReversed())
    for (const change of changes) if (change.table === ISSUES) addTo(versions, change.id, { ...change, commit });
  return versions;
}

/** The rows don't keep what is parsed, since an import's commit may hold every issue. */
function read(placed: Placed | undefined): Issue | undefined {
  return placed && unlessCode(['BAD_LINE'], () => placed.row.parse() as Issue);
}

function timeOf({ author }: Commit): number {
  return Date.parse(isoTime(author.when));
}
