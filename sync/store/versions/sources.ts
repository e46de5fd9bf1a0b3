// The trailers by which a commit says what it is, and what it took in. Older programs carry them along: docs/storage.md.
import { hexDigest } from '../../../merge/hash.js';
import { addTo } from '../../../merge/multimap.js';
import type { Commit } from '../../git/commits.js';
import type { RememberedLine, Route } from '../../records/known-lines.js';

type Message = Pick<Commit, 'message'>;

/** Where a take-in's values came from: a file with no base, a version that git tracks, or a file edited in place. */
export type Source = 'snapshot' | 'git' | 'hand';

/** It starts the subject, since Cloudflare Pages reads it only there. */
export const SKIP_CI = '[skip ci]';
export const SQUASH_TRAILER = 'Source: squash';

const LINE_TRAILER = /^Line: ([0-9a-f]{12}) (file|git|replay) (-?\d+|none) ([0-9a-f. ]+)$\n?/gm;
const WRITE_TRAILER = /^Write: \w{11}$\n?/gm;

const linesByCommit = new WeakMap<Message, Map<string, RememberedLine[]>>();

/** The first line without its mark, which older programs put at the end. */
export function subjectOf(message: string): string {
  const [line = ''] = message.split('\n', 1);
  return line.replace(/^\[skip ci\]|\[skip ci\]$/g, '').trim();
}

export function sourceTrailers(source: Source): string[] {
  return source === 'hand' ? [] : [`Source: ${source}`];
}

/** A command's write counts as made by hand. */
export function sourceOf({ message }: Message): Source {
  return (['snapshot', 'git'] as const).find((source) => message.includes(`\nSource: ${source}\n`)) ?? 'hand';
}

/** A squash, or made with plain git and so perhaps one. It may stand for any number of changes. */
export function hidesVersions({ message }: Message): boolean {
  return !message.includes(SKIP_CI) || message.includes(`\n${SQUASH_TRAILER}\n`);
}

export function markedAsSquash(commit: Commit): Commit {
  return { ...commit, message: withTrailers(commit.message, [SQUASH_TRAILER]) };
}

/** Whether the commit's changes may also have reached another clone by another way. */
export function copiesChanges(commit: Message): boolean {
  return sourceOf(commit) === 'git' || hidesVersions(commit) || /^Line: \w+ (?:file|git) /m.test(commit.message);
}

/** Names the one write that a commit holds, under whatever id a sync gives the commit. */
export function writeTrailer(id: string): string {
  return `Write: ${id}`;
}

/** The reflog's one line holds the trailer too, so that a repair can make a lost commit again. */
export function reflogLine(subject: string, writeId: string | undefined): string {
  return writeId === undefined ? subject : `${subject} ${writeTrailer(writeId)}`;
}

export function messageInReflog(line: string): string {
  return `${line.replace(/^sl: /, '').replace(/ (Write: \w{11})$/, '\n\n$1')}\n`;
}

export function writeTrailersOf({ message }: Message): string[] {
  return [...message.matchAll(WRITE_TRAILER)].map(([trailer]) => trailer.trimEnd());
}

export function lineTrailer(table: string, id: string, { route, stamp, digests }: RememberedLine): string {
  return `Line: ${recordDigest(table, id)} ${route} ${stamp ?? 'none'} ${digests}`;
}

export function lineTrailersOf({ message }: Message): string[] {
  return [...message.matchAll(LINE_TRAILER)].map(([trailer]) => trailer.trimEnd());
}

/** The lines of one record that a commit took in. */
export function rememberedLines(commit: Message, table: string, id: string): RememberedLine[] {
  let byRecord = linesByCommit.get(commit);
  if (!byRecord) {
    byRecord = new Map();
    linesByCommit.set(commit, byRecord);
    for (const [, key = '', route, stamp = '', digests = ''] of commit.message.matchAll(LINE_TRAILER)) {
      const line = { route: route as Route, stamp: stamp === 'none' ? undefined : BigInt(stamp), digests };
      addTo(byRecord, key, line);
    }
  }
  return (byRecord.size > 0 ? byRecord.get(recordDigest(table, id)) : undefined) ?? [];
}

export function withTrailers(message: string, trailers: readonly string[]): string {
  if (trailers.length === 0) return message;
  const text = message.trimEnd();
  const endsInTrailer = /\n[\w-]+: .*$/.test(text);
  return `${text}${endsInTrailer ? '\n' : '\n\n'}${trailers.join('\n')}\n`;
}

/** The digests mean nothing to a reader. */
export function withoutLineTrailers(message: string): string {
  return message.replace(LINE_TRAILER, '');
}

/** Scripts that read the log find the mark at the subject's end, whichever program wrote the commit. */
export function messageForLog(message: string): string {
  return withoutLineTrailers(message)
    .replace(WRITE_TRAILER, '')
    .replace(/^(\[skip ci\]) (.*)/, '$2 $1')
    .trim();
}

function recordDigest(table: string, id: string): string {
  return hexDigest('sha256', table, '\0', id).slice(0, 12);
}
