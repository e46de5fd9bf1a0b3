import { isObject } from '../../../merge/codec/json.js';
import { inOrderOfTime } from '../../../merge/fields/lists.js';
import type { Json } from '../../../merge/types.js';
import { storedComments } from '../../model/comments.js';
import type { Issue } from '../../model/issue-types.js';
import type { RemoteComment, RemoteIssue } from '../adapter.js';
import { type Book, type Claim, digest, type Link } from './book.js';
import { unsentComments } from './plan.js';
import type { Run } from './run.js';

interface Pair {
  link: Link;
  issue: Issue;
  remote: RemoteIssue;
  findClaim: (comment: RemoteComment) => Claim | undefined;
}

/** The issue's comments if they changed, and the link's new digests. Ours never come back, and none is removed. */
export function pullComments(
  run: Run,
  book: Book,
  { link, issue, remote, findClaim }: Pair,
): { comments: Json[] | undefined; digests: Link['comments'] } {
  const { name } = run.bridge;
  const digests = { ...link.comments };
  const comments = [...storedComments(issue)];
  // An issue that was imported from the service, and is linked only now, has its comments already.
  const imported = link.version === '' ? unsentComments(book, name, issue) : [];
  let hasChanged = false;
  for (const comment of remote.comments ?? []) {
    const text = comment.text.trimEnd();
    const claim = findClaim(comment);
    const key = claim?.isComment ? claim.key : imported.find((ours) => ours.comment.text.trimEnd() === text)?.key;
    if (key !== undefined) {
      if (claim?.state !== 'done')
        book.putClaim({ key, issue: issue.id, isComment: true, state: 'done', twin: comment.id });
      continue;
    }
    const [known, current] = [digests[comment.id], digest(text).slice(0, 8)];
    if (!run.pulls || known === current) continue;
    digests[comment.id] = current;
    const id = `${name}-${comment.id}`;
    const index = comments.findIndex((other) => isObject(other) && other.id === id);
    // One that was pulled before, and is no longer here, was removed on purpose.
    if (index < 0 && known !== undefined) continue;
    const author = run.translator.userHere(comment.author);
    comments[index < 0 ? comments.length : index] = {
      id,
      author,
      created_at: new Date(comment.createdAt).toISOString(),
      text,
    };
    hasChanged = true;
  }
  return { comments: hasChanged ? inOrderOfTime(comments, 'created_at') : undefined, digests };
}
