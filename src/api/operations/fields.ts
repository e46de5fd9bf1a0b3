// Fields that several operations share. Their types are inferred, since the operations' inputs are made from them.
import type { Kinds } from '../kinds.js';

export const issueFilter = (is: Kinds) => ({
  spec: is.optionalText,
  all: is.optionalFlag,
  status: is.optionalText,
  type: is.optionalText,
  priority: is.optional(is.textOrNumber),
  labels: is.optionalTexts,
  assignee: is.optionalText,
  blocked: is.optionalFlag,
  orphaned: is.optionalFlag,
  limit: is.optionalCount,
  asOf: is.optionalText,
});

export const issueFields = (is: Kinds) => ({
  title: is.optionalText,
  description: is.clearableText,
  type: is.optionalText,
  priority: is.optional(is.textOrNumber),
  assignee: is.optionalText,
  notes: is.clearableText,
  design: is.clearableText,
  acceptanceCriteria: is.clearableText,
  dod: is.clearableTexts,
  parent: is.clearableText,
  spec: is.optionalText,
});

export const recordFields = (is: Kinds) => ({
  records: is.list(is.json),
  origins: is.optional(is.list(is.object({ place: is.text, line: is.optionalText }))),
});
