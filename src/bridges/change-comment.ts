import { TRACKERS } from '../config/bridges.js';
import { changeComment, type CommentChange } from '../issues/write/comment.js';
import type { ChangedComment } from '../issues/write/write-types.js';
import type { Project } from '../project/project.js';
import { noteCommentChange } from './engine/changed-comments.js';

/** Edits or deletes a comment, and names each service in which it stays as it was. */
export async function changeCommentHere(project: Project, change: CommentChange): Promise<ChangedComment> {
  const changed = await changeComment(project, change, noteCommentChange);
  const verb = change.text === undefined ? 'Delete' : 'Edit';
  for (const { bridge, url } of changed.still_shown_in) {
    project.warn(`${TRACKERS[bridge].title} still shows this comment as it was.`, `${verb} it there too: ${url}`);
  }
  return changed;
}
