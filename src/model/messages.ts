// Which comments are meant for whom.
import type { Worker } from './claims.js';
import { type Comment, commentsOf } from './comments.js';
import type { Issue } from './issue-types.js';
import { isSameName } from './team.js';

/** A comment that is news to someone until they have read it. */
export interface Message {
  kind: 'answer' | 'mention';
  comment: Comment;
  /** An answer that they gave to their own question. */
  isOwn: boolean;
}

// Not an address such as kim@example.com, nor a package such as @types/node.
const MENTION = /(?<![\p{L}\p{N}_.@-]|:\/\/\S{0,200})@([\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*)(\/[\p{L}\p{N}])?/gu;
const CODE = /```[^]*?```|`[^`\n]*`/g;

/** `kim`, `@Kim`, `kim.lee` and `KimLee` all name "Kim Lee". `agent` does not name "agent-2". */
export function isNameOf(typed: string, person: string): boolean {
  const wanted = bare(typed);
  return wanted !== '' && [person, person.trim().split(/\s/)[0] ?? ''].some((name) => bare(name) === wanted);
}

export function mentionedNames(text: string): string[] {
  if (!text.includes('@')) return [];
  return [...text.replace(CODE, ' ').matchAll(MENTION)].flatMap(([, name = '', path]) => (path ? [] : name));
}

/** Agents often write under their person's name, so what came from another checkout is another's. */
export function isFrom(worker: Worker, name: string, checkout: string | undefined): boolean {
  return isSameName(name, worker.name) && (checkout === undefined || checkout === worker.checkout);
}

/** The answers to this worker's questions, and the comments that mention them. Oldest first. */
export function messagesFor(issue: Issue, worker: Worker): Message[] {
  const comments = commentsOf(issue);
  return comments.flatMap((comment): Message[] => {
    const isNamesake = isSameName(comment.author, worker.name);
    const question = comment.answers && comments.find(({ id }) => id === comment.answers);
    if (question && isSameName(question.author, worker.name)) {
      // An answer under the asker's own name is news only to the checkout that asked.
      if (isNamesake && !isFrom(worker, question.author, question.checkout)) return [];
      return [{ kind: 'answer', comment, isOwn: isFrom(worker, comment.author, comment.checkout) }];
    }
    const isMentioned = !isNamesake && mentionedNames(comment.text).some((name) => isNameOf(name, worker.name));
    return isMentioned ? [{ kind: 'mention', comment, isOwn: false }] : [];
  });
}

function bare(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/^@|[\p{M}\s._-]/gu, '');
}
