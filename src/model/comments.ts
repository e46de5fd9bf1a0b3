import { isObject, textOf } from '../../merge/codec/json.js';
import { isEmpty } from '../../merge/equality.js';
import { compareInstants } from '../../merge/instant.js';
import type { Json, JsonObject } from '../../merge/types.js';

export type Comment = { id: string; author: string; created_at: string; text: string };

/** Oldest first, in one shape. Those from Beads are stored as they came, with a number for an id. */
export function commentsOf(issue: JsonObject): Comment[] {
  return storedComments(issue)
    .map((item) => (typeof item === 'string' ? { text: item } : item))
    .filter(isObject)
    .map((comment: JsonObject) => ({
      id: textOf(comment.id),
      author: textOf(comment.author),
      created_at: textOf(comment.created_at),
      text: textOf(comment.text ?? comment.body ?? comment.content),
    }))
    .toSorted((first, second) => compareInstants(first.created_at, second.created_at));
}

/** An imported record may hold one value in place of the list. It counts as the first item. */
export function storedComments({ comments }: JsonObject): Json[] {
  if (comments === undefined || isEmpty(comments)) return [];
  return Array.isArray(comments) ? comments : [comments];
}
