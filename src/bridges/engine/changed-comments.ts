// No bridge edits or deletes a comment there. So a change here is noted, lest a run undo it, and the user is told.
import { textOf } from '../../../merge/codec/json.js';
import { isEmpty } from '../../../merge/equality.js';
import { BRIDGES } from '../../../sync/records/bookkeeping.js';
import type { Draft } from '../../../sync/records/draft.js';
import { BRIDGE_NAMES, type BridgeName } from '../../config/bridges.js';
import type { CommentCopy } from '../../issues/write/write-types.js';
import { isPulledId, type StoredComment } from '../../model/comments.js';
import type { Issue } from '../../model/issue-types.js';
import { LinkStore, type Claim, digest } from './link-store.js';
import { Rows } from './rows.js';

/** These rows belong to no one bridge, so they outlast a link, and may be older than the first. */
const PREFIX = 'comments';

/** Call it before a comment is edited or deleted. It gives the services that hold a copy. */
export function noteCommentChange(draft: Draft, issue: Issue, stored: StoredComment): CommentCopy[] {
  const { id, text } = stored.comment;
  const stores = storesOf(draft, issue.id);
  const copies = stores.flatMap(({ bridge, store }) => {
    const links = [...store.links.values()].filter((link) => link.issue === issue.id);
    const claim = store.claims.get(store.commentKey(issue.id, stored));
    if (claim) claimUnderId(store, claim, stored);
    const isSent = claim?.state === 'done' || claim?.state === 'held';
    const link = isSent
      ? (store.linkOf(issue.id) ?? links.at(-1))
      : links.find(({ comments }) => Object.keys(comments).some((twin) => `${bridge}-${twin}` === id));
    return link ? { bridge, ref: link.twin.ref, url: link.url } : [];
  });
  const mayBeImported = !isEmpty(issue.external_ref) && !stores.some(({ store }) => store.linkOf(issue.id)?.version);
  const rows = new Rows(draft, PREFIX);
  const name = digest(issue.id, id).slice(0, 16);
  if ((isPulledId(id) || mayBeImported) && !rows.get(name))
    rows.put(name, { issue: issue.id, comment: id, was: textDigest(text) });
  return copies;
}

/** For each issue, the comments from a service that were edited or deleted here: by id, a digest of the text before that. */
export function changedComments(draft: Draft): Map<string, Map<string, string>> {
  const issues = new Map<string, Map<string, string>>();
  for (const { issue, comment, was } of new Rows(draft, PREFIX).startingWith('').values()) {
    const comments = issues.get(textOf(issue)) ?? new Map<string, string>();
    issues.set(textOf(issue), comments.set(textOf(comment), textOf(was)));
  }
  return issues;
}

export function textDigest(text: string): string {
  return digest(text.trimEnd()).slice(0, 8);
}

/** A comment with no id is claimed by its text. An edit gives it an id, under which it must count as sent too. */
export function claimUnderId(store: LinkStore, claim: Claim, { comment, item }: StoredComment): void {
  const key = store.commentKey(claim.issue, { comment, item: { ...item, id: comment.id } });
  if (claim.state === 'done' && !store.claims.has(key)) store.putClaim({ ...claim, key });
}

/** Of each repository, team or project in which the issue has or had a twin. */
function storesOf(draft: Draft, issueId: string): { bridge: BridgeName; store: LinkStore }[] {
  const prefixes = [...draft.rows(BRIDGES)].flatMap(({ row }) =>
    row.value.issue === issueId ? (/^(.+?):link:/.exec(row.id)?.[1] ?? []) : [],
  );
  return [...new Set(prefixes)].flatMap((prefix) => {
    const bridge = BRIDGE_NAMES.find((name) => prefix.startsWith(`${name}:`));
    return bridge ? { bridge, store: new LinkStore(draft, prefix) } : [];
  });
}
