import { noInput, operation } from '../operation.js';

export const HISTORY_OPERATIONS = {
  'history.log': operation({
    summary: 'List who changed what, newest first',
    writes: false,
    input: (is) => ({
      id: is.optionalText,
      since: is.optionalText,
      author: is.optional(is.either(is.text, is.texts, 'text or a list of texts')),
      limit: is.optionalCount,
    }),
    run: async ({ ledger }, input) => (await import('../../../sync/history/log.js')).log(ledger, input),
  }),
  'history.diff': operation({
    summary: 'Compare two states by record and field',
    writes: false,
    input: (is) => ({ from: is.optionalText, to: is.optionalText, id: is.optionalText }),
    run: async ({ ledger }, input) => (await import('../../../sync/history/diff.js')).diff(ledger, input),
  }),
  'history.changes': operation({
    summary: 'List what changed since a commit, with the commit to ask from next',
    writes: false,
    input: (is) => ({ since: is.optionalText }),
    run: async ({ ledger }, { since }) =>
      (await import('../../../sync/history/changes-since.js')).changesSince(ledger, since),
  }),
  'history.blame': operation({
    summary: 'Say who gave each field of a record its value',
    writes: false,
    input: (is) => ({ id: is.text }),
    run: async ({ ledger }, { id }) => (await import('../../../sync/history/blame.js')).blame(ledger, id),
  }),
  'history.restore': operation({
    summary: 'Bring records back, in a new commit',
    writes: 'ledger',
    input: (is) => ({ ids: is.texts, from: is.optionalText }),
    run: async ({ ledger }, { ids, from }) =>
      (await import('../../../sync/history/restore.js')).restore(ledger, ids, from),
  }),
  'history.revert': operation({
    summary: 'Undo one commit, keeping later edits',
    writes: 'ledger',
    input: (is) => ({ revision: is.text }),
    run: async ({ ledger }, { revision }) => (await import('../../../sync/history/revert.js')).revert(ledger, revision),
  }),
  'history.tag': operation({
    summary: 'Name a commit',
    writes: 'ledger',
    input: (is) => ({ name: is.text, revision: is.optionalText }),
    run: async ({ ledger }, { name, revision }) =>
      (await import('../../../sync/history/tags.js')).createTag(ledger, name, revision),
  }),
  'history.untag': operation({
    summary: 'Remove a tag',
    writes: 'ledger',
    input: (is) => ({ name: is.text }),
    run: async ({ ledger }, { name }) => (await import('../../../sync/history/tags.js')).deleteTag(ledger, name),
  }),
  'history.tags': operation({
    summary: 'List the tags',
    writes: false,
    input: noInput,
    run: async (project) => (await import('../../../sync/history/tags.js')).listTags(await project.read()),
  }),
};
