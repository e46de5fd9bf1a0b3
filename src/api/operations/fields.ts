// Fields that several operations share. Their types are inferred, since the operations' inputs are made from them.
import type { Kinds } from '../kinds.js';

const oneOrMany = (is: Kinds) => is.optional(is.either(is.text, is.texts, 'text or a list of texts'));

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
  stale: is.optionalCount,
  blocked: is.optionalFlag,
  deferred: is.optionalFlag,
  orphaned: is.optionalFlag,
  sort: oneOrMany(is),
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
