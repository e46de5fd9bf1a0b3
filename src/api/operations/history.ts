import type { ChangesSince } from '../../../sync/history/changes-since-types.js';
import type { Blame, LogEntry, LogOptions, RevertResult, Tag, UndoResult } from '../../../sync/history/types.js';
import type { RecordDiff, RecordSummary } from '../../../sync/records/types.js';
import type { Digest, DigestOptions } from '../../team/digest/types.js';
import { operation, reading } from '../operation.js';
import { oneOrMany } from './fields.js';

/** @internal */
export const HISTORY_OPERATIONS = {
  'history.log': reading({
    method: ['...'],
    input: (is) => ({
      id: is.optionalText,
      since: is.optionalText,
      author: oneOrMany(is),
      limit: is.optionalCount,
    }),
    run: async ({ ledger }, input) => (await import('../../../sync/history/log.js')).log(ledger, input),
  }),
  'history.diff': reading({
    method: ['from', 'to'],
    input: (is) => ({ from: is.optionalText, to: is.optionalText, id: is.optionalText }),
    run: async ({ ledger }, input) => (await import('../../../sync/history/diff.js')).diff(ledger, input),
  }),
  'history.changes': reading({
    method: ['since'],
    input: (is) => ({ since: is.optionalText }),
    run: async ({ ledger }, { since }) =>
      (await import('../../../sync/history/changes-since.js')).changesSince(ledger, since),
  }),
  'history.blame': reading({
    method: ['id'],
    input: (is) => ({ id: is.text }),
    run: async ({ ledger }, { id }) => (await import('../../../sync/history/blame.js')).blame(ledger, id),
  }),
  'history.restore': operation({
    method: ['ids', '...'],
    writes: 'ledger',
    input: (is) => ({ ids: is.texts, from: is.optionalText }),
    async run({ ledger }, { ids, from }) {
      const { followChildren } = await import('../../project/team/parents.js');
      return (await import('../../../sync/history/restore.js')).restore(ledger, ids, from, followChildren);
    },
  }),
  'history.revert': operation({
    method: ['revision'],
    writes: 'ledger',
    input: (is) => ({ revision: is.text }),
    async run({ ledger }, { revision }) {
      const { followChildren } = await import('../../project/team/parents.js');
      return (await import('../../../sync/history/revert.js')).revert(ledger, revision, followChildren);
    },
  }),
  'history.undo': operation({
    method: [],
    writes: 'ledger',
    input: (is) => ({ writes: is.optional(is.texts) }),
    run: async (project, { writes }) => (await import('../../team/undo.js')).undo(project, writes),
  }),
  'history.digest': reading({
    method: ['...'],
    input: (is) => ({ since: is.optionalText, spec: oneOrMany(is) }),
    run: async (project, input) => (await import('../../team/digest/digest.js')).digest(project, input),
  }),
  'history.tag': operation({
    method: ['name', 'revision'],
    writes: 'ledger',
    input: (is) => ({ name: is.text, revision: is.optionalText }),
    run: async ({ ledger }, { name, revision }) =>
      (await import('../../../sync/history/tags.js')).createTag(ledger, name, revision),
  }),
  'history.untag': operation({
    writes: 'ledger',
    input: (is) => ({ name: is.text }),
    run: async ({ ledger }, { name }) => (await import('../../../sync/history/tags.js')).deleteTag(ledger, name),
  }),
  'history.tags': reading({
    method: [],
    run: async (project) => (await import('../../../sync/history/tags.js')).listTags(await project.read()),
  }),
};

/** A revision is a commit, `HEAD~n`, a tag or a date. */
export interface HistoryApi {
  log(options?: LogOptions): Promise<LogEntry[]>;
  /** With no revision, what a sync would publish. */
  diff(from?: string, to?: string): Promise<RecordDiff[]>;
  /** The net changes since a commit that an earlier call gave. With none, every record. */
  changes(since?: string): Promise<ChangesSince>;
  blame(id: string): Promise<Blame>;
  restore(ids: string[], options?: { from?: string }): Promise<RecordSummary[]>;
  /** One commit, or a range `A..B`. */
  revert(revision: string): Promise<RevertResult>;
  /** Reverts the actor's last write from this checkout. Called again, it reverts the one before. */
  undo(): Promise<UndoResult>;
  /** Who closed, started, created, submitted and asked what. */
  digest(options?: DigestOptions): Promise<Digest>;
  tag(name: string, revision?: string): Promise<Tag>;
  tags(): Promise<Tag[]>;
}
