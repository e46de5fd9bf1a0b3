// `sl web`: server/ answers a browser, page/ runs in it, and export.ts writes the page with its data to a folder.
// This file is what they agree on.
import type { WriteName } from '../../sync/store/store.js';
import type { Context, OperationName, ResultOf } from '../api/call.js';
import type { Notice } from '../../sync/records/types.js';

/** All that the page may call. None of them takes a file's path, a URL or a setting. */
export const PAGE_READS = [
  'board.version',
  'board.cards',
  'board.sync',
  'board.activity',
  'inbox.read',
  'history.digest',
  'board.plan',
  'issues.describe',
  'issues.page',
  'conflicts.review',
  'memory.list',
  'branches.list',
  'branches.review',
] as const satisfies OperationName[];

export const PAGE_WRITES = [
  'board.claim',
  'board.release',
  'board.close',
  'board.withdraw',
  'issues.create',
  'issues.save',
  'issues.update',
  'issues.comment',
  'issues.editComment',
  'issues.deleteComment',
  'issues.defer',
  'issues.undefer',
  'team.ask',
  'issues.claim',
  'issues.reopen',
  'issues.link',
  'issues.unlink',
  'formulas.approve',
  'team.answer',
  'inbox.sendBack',
  'inbox.close',
  'inbox.approve',
  'inbox.free',
  'inbox.setDue',
  'inbox.clear',
  'conflicts.resolve',
  'memory.promote',
  'memory.demote',
  'branches.mergeReviewed',
  'history.revert',
  'history.undo',
] as const satisfies OperationName[];

/** What a visit must have before it shows anything. The server keeps their answers, and the page asks for them at once. */
export const FIRST_READS = ['board.cards', 'inbox.read'] as const satisfies OperationName[];

export type PageRead = (typeof PAGE_READS)[number];
export type PageWrite = (typeof PAGE_WRITES)[number];

/** A `snapshot` page has all its data in a script, and asks no server. */
export type Mode = 'write' | 'read-only' | 'snapshot';
export type Snapshot = ResultOf<'board.snapshot'>;

export interface Problem {
  code: string;
  message: string;
  hint: string;
  details?: Readonly<Record<string, unknown>>;
}

/** Which data branch a call is for. It travels in the address's query, since the body is the operation's input. */
export type Target = Pick<Context, 'expectedBranch' | 'onMain'>;

/** The answer to one of the first reads says which `version` of the ledger it is of. */
export type Reply<Value> = { notices: Notice[]; writes?: WriteName[]; version?: string } & (
  { value: Value } | { error: Problem }
);

/** The answer of `api/sync`, which takes no input, since passing a safety stop is for the command line. */
export type SyncReply = Reply<ResultOf<'sync.withMain'>>;

/** In seconds. */
export const LONGEST_INTERVAL = 86_400;

/** What the server's main thread knows, and so can tell while its workers are busy. */
export interface Pulse {
  /** The seconds between the syncs that it makes by itself. */
  interval: number | null;
  /** From those syncs. */
  warnings: Notice[];
}
