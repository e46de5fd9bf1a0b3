// A question is a comment that waits for an answer, and the answer is a comment that names it.
import { listLines } from '../../sync/records/tree-diff.js';
import { findComment } from '../issues/query/find-comment.js';
import { findIssue, nameIssues } from '../issues/query/find.js';
import { refuseClosed } from '../issues/rules/status.js';
import { newComment, withComment } from '../issues/write/comment.js';
import { publishOrSave } from '../issues/write/publish.js';
import type { AddedComment } from '../issues/write/write-types.js';
import type { Comment } from '../model/comments.js';
import type { Issue } from '../model/issue-types.js';
import { ISSUES } from '../model/layout.js';
import { isNameOf } from '../model/messages.js';
import type { CommentRole } from '../model/team-types.js';
import { openQuestions } from '../model/team.js';
import type { Project } from '../project/project.js';
import { signerOf } from '../project/team/worker.js';
import { invalidField, notFound } from '../text/errors.js';
import { firstWords } from '../text/escape.js';
import { addressee, noticeUnknownAddressee } from './addressee.js';

export async function askQuestion(project: Project, id: string, text: string, to?: string): Promise<AddedComment> {
  const person = to === undefined ? undefined : addressee(project, to);
  const question = signedComment(project, 'ask', text, { question: true, ...(person && { to: person }) });
  return publishOrSave(project, 'question', (attempting, draft) => {
    const found = findIssue(draft, id);
    const { issue } = found;
    refuseClosed(issue);
    if (person) noticeUnknownAddressee(attempting, draft.base, person);
    draft.update(ISSUES, found, withComment(issue, question));
    return { subject: `Ask about ${nameIssues([issue])}`, value: { ...question, issue_id: issue.id } };
  });
}

/** Without `wanted`, the oldest open question that is to the actor or to anyone. */
export async function answerQuestion(
  project: Project,
  id: string,
  text: string,
  wanted?: string,
): Promise<AddedComment> {
  const comment = signedComment(project, 'answer', text, {});
  return publishOrSave(project, 'answer', (attempting, draft) => {
    const found = findIssue(draft, id);
    const { issue } = found;
    const question = wanted === undefined ? oldestFor(issue, comment.author) : namedQuestion(issue, wanted);
    const answer = { ...comment, answers: question.id };
    const left = openQuestions(draft.update(ISSUES, found, withComment(issue, answer)));
    if (left.length > 0) attempting.inform(`${issue.id} has more open questions:${listQuestions(left)}`);
    return { subject: `Answer on ${nameIssues([issue])}`, value: { ...answer, issue_id: issue.id } };
  });
}

function signedComment({ store }: Project, verb: string, text: string, role: CommentRole): Comment {
  if (text.trim() === '')
    throw invalidField('text', 'The text is empty.', `Run \`sl ${verb} ID "TEXT"\`. Nothing was written.`);
  const { name, checkout } = signerOf(store);
  return { ...newComment(name, text), ...role, ...(checkout && { checkout }) };
}

function oldestFor(issue: Issue, actor: string): Comment {
  const open = openQuestions(issue);
  const question = open.find(({ to }) => to === undefined || isNameOf(to, actor));
  if (question) return question;
  if (open.length === 0)
    throw notFound(`${issue.id} has no open question.`, `To add to it anyway, run \`sl comment ${issue.id} "TEXT"\`.`);
  throw notFound(
    `No open question on ${issue.id} is for ${actor}:${listQuestions(open)}`,
    `To answer in their place, add \`--question ${open[0]?.id}\`.`,
  );
}

function namedQuestion(issue: Issue, wanted: string): Comment {
  const { comment } = findComment(issue, wanted);
  if (comment.question) return comment;
  throw invalidField(
    'question',
    `The comment ${comment.id} is no question.`,
    `\`sl show ${issue.id}\` marks those that are.`,
  );
}

function listQuestions(questions: readonly Comment[]): string {
  return listLines(questions, ({ id, to, text }) => `${id}  to ${to ?? 'anyone'}: ${firstWords(text, 44)}`);
}
