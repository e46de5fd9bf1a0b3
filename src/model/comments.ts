import { isObject, textOf } from '../../merge/codec/json.js';
import { canonical, isEmpty } from '../../merge/equality.js';
import { hexDigest } from '../../merge/hash.js';
import { compareInstants } from '../../merge/instant.js';
import type { Json, JsonObject } from '../../merge/types.js';
import { BRIDGE_NAMES } from '../config/bridges.js';
import type { CommentRole, Holder } from './team-types.js';

export type Comment = {
  id: string;
  author: string;
  created_at: string;
  text: string;
  edited_at?: string;
} & CommentRole;

/** A comment in its one shape, as it is stored, and its place in the stored list. */
export interface StoredComment {
  comment: Comment;
  item: JsonObject;
  index: number;
}

const TEXT_FIELDS = ['text', 'body', 'content'];

/** Oldest first, in one shape. Those from Beads are stored as they came, with a number for an id. */
export function commentsOf(issue: JsonObject): Comment[] {
  return listComments(issue).map(({ comment }) => comment);
}

export function listComments(issue: JsonObject): StoredComment[] {
  return storedComments(issue)
    .flatMap((stored, index) => {
      const item = asObject(stored);
      return item ? { comment: readComment(item), item, index } : [];
    })
    .toSorted((first, second) => compareInstants(first.comment.created_at, second.comment.created_at));
}

/** An imported record may hold one value in place of the list. It counts as the first item. */
export function storedComments({ comments }: JsonObject): Json[] {
  if (comments === undefined || isEmpty(comments)) return [];
  return Array.isArray(comments) ? comments : [comments];
}

/** What a merge knows a comment by. `withText` keeps it the same. */
export function mergeKeyOf(stored: Json): string {
  const item = asObject(stored);
  if (!item) return canonical(stored);
  const { id, merge_key: key, author = null, created_at = null } = item;
  // Other programs' ids may collide: Beads numbers the comments of each clone from 1.
  if (typeof id === 'string' && (isOwnId(id) || isPulledId(id))) return id;
  if (typeof key === 'string' && key !== '') return key;
  const parts = [author, created_at, item[textFieldOf(item)] ?? null];
  return `c-${hexDigest('sha256', canonical(parts.every(isEmpty) ? item : parts)).slice(0, 12)}`;
}

/** A key that came from the old text is written down, since it could not be worked out again. */
export function withText(item: JsonObject, text: string, now: Date): JsonObject {
  const key = mergeKeyOf(item);
  const edited = { ...item, [textFieldOf(item)]: text, edited_at: now.toISOString() };
  if (isEmpty(item.id)) return { ...edited, id: key };
  return mergeKeyOf(edited) === key ? edited : { ...edited, merge_key: key };
}

export function isOwnId(id: string): boolean {
  return /^c-[\da-f]{12}$/.test(id);
}

/** Such as `github-123`. */
export function isPulledId(id: string): boolean {
  return BRIDGE_NAMES.some((name) => id.startsWith(`${name}-`));
}

function readComment(item: JsonObject): Comment {
  return {
    id: textOf(item.id) || mergeKeyOf(item),
    author: textOf(item.author),
    created_at: textOf(item.created_at),
    text: textOf(item[textFieldOf(item)]),
    ...(!isEmpty(item.edited_at) && { edited_at: textOf(item.edited_at) }),
    ...((item.question === true || typeof item.answers === 'string') && roleOf(item)),
    ...(isObject(item.taken_from) && isObject(item.taken_from.checkout) && { taken_from: item.taken_from as Holder }),
  };
}

function roleOf({ question, to, answers, checkout }: JsonObject): CommentRole {
  const texts = Object.entries({ to, answers, checkout }).filter(([, value]) => typeof value === 'string' && value);
  return { ...(question === true && { question }), ...Object.fromEntries(texts) };
}

function asObject(stored: Json): JsonObject | undefined {
  if (typeof stored === 'string') return { text: stored };
  return isObject(stored) ? stored : undefined;
}

function textFieldOf(item: JsonObject): string {
  return TEXT_FIELDS.find((field) => item[field] !== undefined && item[field] !== null) ?? 'text';
}
