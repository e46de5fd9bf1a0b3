import type { Repository } from '../../../sync/git/repository.js';
import { asPurged } from '../../../sync/store/purged-fingerprints.js';
import { ISSUES } from '../../model/layout.js';
import type { Field, Fields, RemoteIssue, Tracker } from '../adapter.js';
import { withLf } from '../text.js';
import type { LinkStore } from './link-store.js';
import { findItem, isSame, type Value } from './fields.js';

export type IsEcho = (field: Field, sent: Value, read: Value) => boolean;

/** An adapter knows people and linked issues by the service's names, and the engine by the ledger's. */
export class Translator {
  constructor(
    readonly tracker: Tracker,
    /** From the ledger's names to the service's. */
    readonly users: Record<string, string>,
    readonly repo: Repository,
  ) {}

  fieldsHere(store: LinkStore, { id: twin, fields }: RemoteIssue): Partial<Fields> {
    const idHere = (id: string): string[] => {
      const link = store.links.get(id);
      return link && store.isFollowed(link) ? [link.issue] : [];
    };
    const { assignee, parentId, blocked_by } = fields;
    const { there, sending, issue } = store.links.get(twin) ?? {};
    const ours = issue === undefined ? undefined : store.draft.find(ISSUES, issue)?.row.value;
    return store.withSyncedLinks({
      ...asPurged(this.repo, fields, [there, sending, ours]),
      ...(assignee && { assignee: this.userHere(assignee) }),
      ...(parentId && { parentId: idHere(parentId)[0] ?? '' }),
      ...(blocked_by && { blocked_by: blocked_by.flatMap(idHere) }),
    });
  }

  userHere(name: string): string {
    return Object.entries(this.users).find(([, there]) => findItem([there], name))?.[0] ?? name;
  }

  userThere(name: string): string {
    const key = findItem(Object.keys(this.users), name);
    return key === undefined ? name : (this.users[key] ?? name);
  }

  /** Whether `read` is what the service makes of `sent`. Of a set, one member is asked about. */
  readonly isEcho: IsEcho = (field, sent, read) => {
    const inServiceTerms = (value: Value): Value => (field === 'assignee' ? this.userThere(String(value)) : value);
    const [ours, theirs] = [inServiceTerms(sent), inServiceTerms(read)];
    if (isAlike(field, ours, theirs)) return true;
    const isLink = field === 'parentId' || field === 'blocked_by';
    return !isLink && (this.tracker.isEcho?.(field, ours, theirs) ?? false);
  };
}

function isAlike(field: Field, sent: Value, read: Value): boolean {
  if (Array.isArray(sent) && Array.isArray(read)) return sent.every((item) => findItem(read, item) !== undefined);
  if (typeof sent !== 'string' || typeof read !== 'string') return isSame(sent, read);
  if (field === 'assignee') return sent.toLowerCase() === read.toLowerCase();
  return withLf(sent).trim() === read.trim();
}
