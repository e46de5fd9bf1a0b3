// The inbox is worked out from the issues. All that is stored is which answers and mentions someone has seen.
import { bookkeepingPath, READ_MARKS } from '../../../sync/records/bookkeeping.js';
import type { Draft } from '../../../sync/records/draft.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { Worker } from '../../model/claims.js';
import type { Issue } from '../../model/issue-types.js';
import { type Message, messagesFor } from '../../model/messages.js';

const PATH = bookkeepingPath(READ_MARKS);

export function unreadMessages(source: Tree | Draft, issue: Issue, worker: Worker): Message[] {
  return messagesFor(issue, worker).filter((message) => !source.find(READ_MARKS, idOf(issue, message, worker), PATH));
}

/** By id and not by time, since a comment may arrive long after it was written. Returns the messages that it marked. */
export function markAsRead(
  draft: Draft,
  issue: Issue,
  worker: Worker,
  isRead: (message: Message) => boolean = () => true,
): Message[] {
  const unread = unreadMessages(draft, issue, worker).filter(isRead);
  for (const message of unread)
    draft.put(READ_MARKS, PATH, { id: idOf(issue, message, worker), at: draft.now.toISOString() });
  return unread;
}

function idOf(issue: Issue, { comment }: Message, { name }: Worker): string {
  return `${issue.id}/${comment.id}/${name.toLowerCase()}`;
}
