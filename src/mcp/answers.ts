// What tools answer. Every byte goes into an agent's context, so lists are cut and empty fields left out.
import { isObject } from '../../merge/codec/json.js';
import type { SyncReport } from '../../sync/exchange/types.js';
import type { StoredConflict } from '../../sync/records/types.js';
import type { IssueDetails, LinkedIssue } from '../issues/views/types.js';
import type { MemoryEntry } from '../model/memory-types.js';

export const DEFAULT_LIMIT = 20;

/** The first items under `name`, and under `more` the number of the others. A limit of 0 is none. */
export function firstOf(name: string, items: readonly unknown[], limit = DEFAULT_LIMIT, more = `more_${name}`): object {
  const shown = items.slice(0, limit || undefined);
  return { [name]: shown, ...(shown.length < items.length && { [more]: items.length - shown.length }) };
}

export function withoutEmpty(record: object): object {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => !isEmpty(value)));
}

export function briefEntry({ id, content, status, scope, tags }: MemoryEntry): object {
  return withoutEmpty({ id, content, status, scope, tags });
}

export function issueAnswer(details: IssueDetails, limit = DEFAULT_LIMIT): object {
  const { issue, links, comments, progress, waits_for, conflicts, commits } = details;
  const latest = comments.slice(limit > 0 ? -limit : 0);
  return withoutEmpty({
    ...issue,
    comments: latest.map(({ id, author, created_at, text, question, to, answers }) =>
      withoutEmpty({ ...(question && { id }), author, created_at, text, question, to, answers }),
    ),
    earlier_comments: comments.length - latest.length || undefined,
    progress: progress.total > 0 ? progress : undefined,
    ...firstOf('children', links.children.map(briefLink), limit),
    ...firstOf('waits_for', waits_for, limit),
    ...firstOf('conflicts', conflicts.map(briefConflict), limit),
    ...firstOf('commits', commits, limit),
  });
}

export function syncAnswer({ state, remote, incoming, outgoing, conflicts, renamed, federated }: SyncReport): object {
  return withoutEmpty({
    state,
    remote,
    sent: state === 'synced' ? outgoing.length : undefined,
    unpublished: state === 'synced' ? undefined : outgoing.length,
    ...firstOf('incoming', incoming),
    ...firstOf('conflicts', conflicts.map(briefConflict)),
    ...firstOf('renamed', renamed),
    federated,
  });
}

function briefLink({ id, found }: LinkedIssue): object {
  return { id, title: found?.title, status: found?.status };
}

function briefConflict({ id, table, record_id, field }: StoredConflict): object {
  return { id, table, record_id, field };
}

function isEmpty(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  return isObject(value) ? Object.keys(value).length === 0 : (value ?? '') === '';
}
