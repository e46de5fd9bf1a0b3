import { LedgerError } from '../../../merge/error.js';
import { pickById } from '../../../sync/records/pick.js';
import { isOwnId, listComments, type StoredComment } from '../../model/comments.js';
import type { Issue } from '../../model/issue-types.js';
import { notFound } from '../../text/errors.js';

const SHOWN_LENGTH = 30;

/** By its id or a unique start of it. Of several comments with the id 7, the second is `7.2`. */
export function findComment(issue: Issue, given: string): StoredComment {
  const wanted = given.trim();
  const all = listComments(issue);
  const withId = (id: string | undefined): StoredComment[] => all.filter(({ comment }) => comment.id === id);
  const [, shared, position] = /^(.+)\.(\d+)$/.exec(wanted) ?? [];
  const numbered = withId(wanted).length === 0 ? withId(shared)[Number(position) - 1] : undefined;
  if (numbered) return numbered;
  const [found, ...others] = withId(fullId(all, wanted));
  if (!found)
    throw notFound(
      `${issue.id} has no comment "${wanted}".`,
      `Run \`sl show ${issue.id}\` to see its comments and their ids.`,
    );
  if (others.length === 0) return found;
  const { id } = found.comment;
  const choices = [found, ...others].map(
    ({ comment }, index) => `\n  ${id}.${index + 1}  ${comment.author || 'unknown'}: ${startOf(comment.text)}`,
  );
  throw new LedgerError(
    'AMBIGUOUS',
    `${issue.id} has ${choices.length} comments with the id ${id}:${choices.join('')}`,
    `Run the command again with one of those, such as ${id}.1.`,
  );
}

/** Only ids of one length have a start that names them: with comment 1 gone, "1" must not delete comment 12. */
function fullId(all: readonly StoredComment[], wanted: string): string | undefined {
  const ids = [...new Set(all.map(({ comment }) => comment.id))];
  if (ids.includes(wanted) || /^\d+$/.test(wanted)) return wanted;
  const own = ids.filter(isOwnId).map((id) => ({ id }));
  return pickById(wanted, own)?.id;
}

function startOf(text: string): string {
  const letters = Array.from(text.slice(0, 4 * SHOWN_LENGTH).replace(/\s+/g, ' '));
  return letters.slice(0, SHOWN_LENGTH).join('') + (letters.length > SHOWN_LENGTH ? '…' : '');
}
