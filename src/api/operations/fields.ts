// Fields that several operations share. Their types are inferred, since the operations' inputs are made from them.
import type * as z from 'zod/mini';
import { type FieldKind, ISSUE_FIELDS } from '../../model/issue-fields.js';
import type { IssueFields } from '../../model/issue-types.js';
import type { Kinds } from '../kinds.js';

export const oneOrMany = (is: Kinds) => is.optional(is.either(is.text, is.texts, 'text or a list of texts'));

export const issueFilter = (is: Kinds) => ({
  spec: oneOrMany(is),
  all: is.optionalFlag,
  status: oneOrMany(is),
  closed: is.optionalFlag,
  type: oneOrMany(is),
  priority: is.optional(is.either(is.textOrNumber, is.list(is.textOrNumber), 'text, a number or a list of them')),
  labels: is.optionalTexts,
  anyLabels: is.optionalTexts,
  assignee: oneOrMany(is),
  mine: is.optionalFlag,
  parent: oneOrMany(is),
  recursive: is.optionalFlag,
  since: is.optionalText,
  closedSince: is.optionalText,
  stale: is.optional(is.either(is.optionalCount, is.text, 'a number of days, or a span such as 36h')),
  overdue: is.optionalFlag,
  inReview: is.optionalFlag,
  where: is.optional(is.record),
  blocked: is.optionalFlag,
  deferred: is.optionalFlag,
  orphaned: is.optionalFlag,
  sort: oneOrMany(is),
  limit: is.optionalCount,
  asOf: is.optionalText,
});

type FieldInputs = { [Name in keyof IssueFields]-?: z.ZodMiniOptional<z.ZodMiniType<IssueFields[Name]>> };

export const issueFields = (is: Kinds): FieldInputs => {
  const inputs: Partial<Record<FieldKind, z.ZodMiniType>> = {
    title: is.optionalText,
    choice: is.optionalText,
    person: is.optionalText,
    priority: is.optional(is.textOrNumber),
    minutes: is.clearableTextOrNumber,
    words: is.clearableTexts,
    checklist: is.clearableTexts,
  };
  const fields = ISSUE_FIELDS.flatMap(({ input, kind }) => (input ? [[input, inputs[kind] ?? is.clearableText]] : []));
  return { ...Object.fromEntries(fields), spec: is.optionalText, set: is.optional(is.record) } as FieldInputs;
};

export const issueChanges = (is: Kinds) => ({
  ...issueFields(is),
  status: is.optionalText,
  appendNotes: is.optionalText,
  blockedBy: is.clearableTexts,
  blocks: is.clearableTexts,
  addLabels: is.optionalTexts,
  removeLabels: is.optionalTexts,
  addDod: is.optionalTexts,
  editDod: is.optional(is.list(is.object({ item: is.text, text: is.text }))),
  removeDod: is.optionalTexts,
  checkDod: is.optionalTexts,
  uncheckDod: is.optionalTexts,
  unset: is.optionalTexts,
  assignOnStart: is.optionalFlag,
});

export const recordFields = (is: Kinds) => ({
  records: is.list(is.json),
  origins: is.optional(is.list(is.object({ place: is.text, line: is.optionalText }))),
});
