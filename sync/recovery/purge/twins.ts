// A purge's mark says nothing of the text, so that nobody can test a guess against it. A teammate has the old history,
// though. Pairing each old commit with its twin in the new one both checks the purge and shows what the text was.
import { addTo } from '../../../merge/multimap.js';
import { identityLine } from '../../git/commits.js';
import { type Patch, readPatches } from '../../git/patches.js';
import type { Repository } from '../../git/repository.js';
import { purgedParts } from '../../records/purged-text.js';
import { withoutLineTrailers } from '../../store/versions/sources.js';
import type { WholeCommit } from './commits.js';
import { splitJsonLine } from './json-line.js';
import { isLineFile } from './redaction.js';
import { COMMIT_NAME, TAGS_PATH } from './rewrite.js';

/** A text, and the same with markers in it. */
export type Difference = [before: string, after: string];

export interface Twins {
  old: string;
  twin: string;
  differences: Difference[];
}

type Pair = [old: WholeCommit, twin: WholeCommit];

// One git process unpacks neighbouring versions much faster than several do, but their patches are in memory together.
const PAIRS_AT_ONCE = 25;

/**
 * Twins have the same author and date, twins for parents, and differ only by markers. Give the parents first.
 * The files of an `incomplete` commit are not compared.
 */
export function findTwins(
  repo: Repository,
  olds: readonly WholeCommit[],
  news: readonly WholeCommit[],
  incomplete: ReadonlySet<string> = new Set(),
): Generator<Twins> {
  const isCompared = ([old, twin]: Pair): boolean => old.tree !== twin.tree && !incomplete.has(old.oid);
  const likely = new Map<string, Pair>();
  const patches = new Map<string, Patch>();
  const keyOf = ([old, twin]: Pair): string => old.oid + twin.oid;
  const noteLikely = (pair: Pair): Difference[] => {
    if (isCompared(pair)) likely.set(pair[1].oid, pair);
    return [];
  };
  const patchOf = (pair: Pair): Patch => {
    if (!patches.has(keyOf(pair))) {
      likely.delete(pair[1].oid);
      const batch = [pair, ...[...likely.values()].slice(0, PAIRS_AT_ONCE)];
      const read = readPatches(
        repo,
        batch.map(([old, twin]) => ({ oid: twin.oid, parents: [old.oid] })),
      );
      patches.clear();
      for (const next of batch) {
        patches.set(keyOf(next), read.get(next[1].oid) ?? new Map());
        likely.delete(next[1].oid);
      }
    }
    return patches.get(keyOf(pair)) ?? new Map();
  };
  // A first pass reads no files, and only learns which patches the second will want.
  Array.from(pairUp(olds, news, noteLikely));
  return pairUp(olds, news, (pair) => (isCompared(pair) ? compareFiles(patchOf(pair)) : []));
}

function* pairUp(
  olds: readonly WholeCommit[],
  news: readonly WholeCommit[],
  compare: (pair: Pair) => Difference[] | undefined,
): Generator<Twins> {
  const keyOf = ({ author }: WholeCommit, parents: readonly string[]): string =>
    `${parents.join()} ${identityLine(author)}`;
  const candidates = new Map<string, WholeCommit[]>();
  for (const commit of news) addTo(candidates, keyOf(commit, commit.parents), commit);
  const twins = new Map<string, string>();
  for (const old of olds) {
    const parents = old.parents.map((parent) => twins.get(parent) ?? parent);
    for (const twin of candidates.get(keyOf(old, parents)) ?? []) {
      const inMessage = twin.oid === old.oid ? undefined : compareMessages(old.message, twin.message);
      const inFiles = inMessage && compare([old, twin]);
      if (!inMessage || !inFiles) continue;
      twins.set(old.oid, twin.oid);
      yield { old: old.oid, twin: twin.oid, differences: [...inFiles, ...inMessage] };
      break;
    }
  }
}

/** A line stays a line, with its id and its fields. So a rewrite that drops a record has no twin. */
export function compareLines(before: string, after: string): Difference[] | undefined {
  const [old, twin] = [splitJsonLine(before), splitJsonLine(after)];
  if (!old || !twin) return (old ?? twin) ? undefined : compareTexts(before, after);
  if (old.between.join('\n') !== twin.between.join('\n')) return undefined;
  const valueOf = (raw = ''): string => (raw.startsWith('"') ? (JSON.parse(raw) as string) : raw);
  return allOrNone(old.tokens, ({ raw, fixedAs }, index) => {
    const other = twin.tokens[index]?.raw;
    if (raw === other) return [];
    return fixedAs === undefined && other?.startsWith('"') ? compareTexts(valueOf(raw), valueOf(other)) : undefined;
  });
}

function compareMessages(old: string, twin: string): Difference[] | undefined {
  const [before, after] = [withoutLineTrailers(old), withoutLineTrailers(twin)];
  return compareTexts(before, after) ?? (compareTexts(withoutNames(before), withoutNames(after)) && []);
}

function compareFiles(patch: Patch): Difference[] | undefined {
  return allOrNone([...patch], ([path, { removed, added }]) => {
    const textOf = (line: Buffer | undefined): string =>
      path === TAGS_PATH ? withoutNames(String(line)) : String(line);
    if (!isLineFile(path)) return compareTexts(removed.join('\n'), added.join('\n'));
    if (removed.length !== added.length) return undefined;
    return allOrNone(removed, (line, index) => compareLines(textOf(line), textOf(added[index])));
  });
}

function compareTexts(before: string, after: string): Difference[] | undefined {
  if (before === after) return [];
  return purgedParts(before, after) && [[before, after]];
}

/** Each commit has a new id in the new history. */
function withoutNames(text: string): string {
  return text.replace(COMMIT_NAME, '');
}

function allOrNone<T>(
  items: readonly T[],
  compare: (item: T, index: number) => Difference[] | undefined,
): Difference[] | undefined {
  const results = items.map(compare);
  return results.every((result) => result !== undefined) ? results.flat() : undefined;
}
