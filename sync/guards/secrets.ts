// What is pushed stays in every clone. So a push stops at a credential in any commit that no remote has yet.
import { join } from 'node:path';
import { splitLines } from '../../merge/codec/decode.js';
import { textOf } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import { LedgerError } from '../../merge/error.js';
import { hexDigest } from '../../merge/hash.js';
import { addToList, readList } from '../disk/files.js';
import { type Commit, listCommits } from '../git/commits.js';
import { readPatches } from '../git/patches.js';
import { CONFLICTS } from '../records/bookkeeping.js';
import { withoutLineEnd } from '../records/changed-lines.js';
import { RecordHistory } from '../store/versions/record-history.js';
import type { Store } from '../store/store.js';
import { findCredentials, mayHoldCredential } from './credentials.js';
import { describeFinds, findInRecord, listPlaces, type SecretFind } from './secret-finds.js';

// The patches of one process are in memory together.
const COMMITS_AT_ONCE = 200;
const NOWHERE = { table: null, id: null, field: null, file: null };

/** `onto` is the remote's tip, which need not be under any ref. */
export function refuseSecrets(store: Store, commit: string, onto?: string): void {
  if (store.options.checksSecrets) refuse(store, findUnpublishedSecrets(store, [commit], onto), 'pushed');
}

/** For what goes to a service. */
export function refuseSecretsIn(store: Store, finds: readonly SecretFind[]): void {
  if (store.options.checksSecrets) refuse(store, withoutPublished(store, finds), 'sent');
}

/** Lets what is there now through, also in a later sync that has no flag, such as a hook's. */
export function allowSecrets(store: Store, commit: string): void {
  addToList(allowedPath(store), findUnpublishedSecrets(store, [commit]).map(digestOf));
}

export function findUnpublishedSecrets(store: Store, tips: readonly string[], onto?: string): SecretFind[] {
  const commits = listCommits(store.repo, [...tips, '--not', ...publishedRevisions(store, onto), '--not']);
  const finds: SecretFind[][] = [];
  for (let start = 0; start < commits.length; start += COMMITS_AT_ONCE)
    finds.push(findInCommits(store, commits.slice(start, start + COMMITS_AT_ONCE)));
  return withoutPublished(store, finds.flat().toReversed(), onto);
}

export function withoutAllowed(store: Store, finds: readonly SecretFind[]): SecretFind[] {
  const digests = finds.length > 0 ? readList(allowedPath(store)) : [];
  return finds.filter((find) => !digests.includes(digestOf(find)));
}

function refuse(store: Store, found: readonly SecretFind[], verb: string): void {
  const finds = withoutAllowed(store, found);
  if (finds.length === 0) return;
  const hint = [
    `Nothing was ${verb}. An edit is not enough, since the history keeps the text.`,
    '  sl purge --found          replaces it with [purged] everywhere',
    '  sl sync --allow-secrets   publishes it, if it is no secret',
  ];
  throw new LedgerError('SECRET_FOUND', describeFinds(finds), hint.join('\n'), { secrets: listPlaces(finds) });
}

function findInCommits(store: Store, commits: readonly Commit[]): SecretFind[] {
  const patches = readPatches(store.repo, commits);
  return commits.flatMap(({ oid, message }) => [
    ...findCredentials(message).map((credential) => ({ ...credential, ...NOWHERE })),
    ...[...(patches.get(oid) ?? [])].flatMap(([path, { added }]) => findInLines(store, path, added)),
  ]);
}

function findInLines(store: Store, file: string, lines: readonly Buffer[]): SecretFind[] {
  const table = store.emptyTree.tableAt(file);
  const inText = (text: string): SecretFind[] => findCredentials(text).map((found) => ({ ...found, ...NOWHERE, file }));
  // A private key has several lines.
  if (table === undefined) return inText(lines.join('\n'));
  return lines.filter(mayHoldCredential).flatMap((line) => {
    const row = Row.read(withoutLineEnd(line));
    if (typeof row === 'string' || row.fault()) return inText(String(line));
    const value = row.parse();
    const source = { table: textOf(value.table), id: textOf(value.record_id), file: textOf(value.file) };
    return findInRecord(table, row.id, value, file).map((find) => (table === CONFLICTS ? { ...find, source } : find));
  });
}

/** Published is what a remote has now, or has had in the same record. Stopping for that would protect nothing. */
function withoutPublished(store: Store, finds: readonly SecretFind[], onto?: string): SecretFind[] {
  if (finds.length === 0) return [];
  const tips = listCommits(store.repo, ['--no-walk', ...publishedRevisions(store, onto)]).map(({ oid }) => oid);
  const entries = new Map(tips.flatMap((tip) => [...store.treeAt(tip).entries]).map((file) => [file[1].oid, file]));
  const unnamed = finds.filter(({ text }) => findCredentials(text).length === 0);
  const published = new Set<string>();
  const add = (found: readonly { text: string }[]): void => found.forEach(({ text }) => published.add(text));
  for (const [path, entry] of entries.values()) {
    const bytes = store.emptyTree.with([[path, entry]]).bytes(path) ?? Buffer.alloc(0);
    // An AWS secret is only recognised beside its key, so a published one is searched for as plain text.
    add([...findInLines(store, path, splitLines(bytes)), ...unnamed.filter(({ text }) => bytes.includes(text))]);
  }
  const history = new RecordHistory(store, tips);
  for (const find of finds) {
    const { table, id, file } = find.source ?? find;
    if (!table || !id || !file || published.has(find.text)) continue;
    for (const { after } of history.versions(table, id, file)) add(findCredentials(after?.row.parse()));
  }
  // A subject may hold only the start of a token.
  return finds.filter(({ text }) => ![...published].some((whole) => whole.startsWith(text)));
}

function publishedRevisions({ mainBranch }: Store, onto: string | undefined): string[] {
  const tracking = [`--remotes=*/${mainBranch}`, `--remotes=*/${mainBranch}--*`];
  return [...(onto === undefined ? [] : [onto]), ...tracking, '--glob=refs/specledger/synced/*'];
}

function digestOf({ text }: SecretFind): string {
  return hexDigest('sha256', text);
}

function allowedPath({ repo }: Store): string {
  return join(repo.stateDir, 'allowed-secrets.json');
}
