// Works out from the twins which texts a teammate purged, and checks that those explain what was done.
import { listTree, objectId, readBlobs } from '../../git/objects.js';
import { certainParts, PURGED } from '../../records/purged-text.js';
import type { Store } from '../../store/store.js';
import { ledgerRefs, listWholeCommits } from './commits.js';
import { faultOfText, Redaction } from './redaction.js';
import { type Rewrite, TAGS_PATH } from './rewrite.js';
import { firstLinesOf } from './spellings.js';
import type { Difference, Twins } from './twins.js';

/** Each text once, in one of its spellings. `undefined` if neighbouring texts can't be told apart. */
export function inferTexts(differences: readonly Difference[], given: readonly string[] = []): string[] | undefined {
  const texts = new Set(given);
  let unclear = differences;
  for (let known = -1; known < texts.size && unclear.length > 0;) {
    known = texts.size;
    // A text that stands alone somewhere shows where its neighbour starts elsewhere.
    const redaction = new Redaction([...texts]);
    unclear = unclear.filter(([before, after]) => {
      const parts = certainParts(before, after) ?? certainParts(redaction.inText(before), after);
      for (const part of parts ?? []) texts.add(part);
      return !parts;
    });
  }
  return unclear.length > 0 ? undefined : withoutSpellings([...texts].filter((text) => !faultOfText(text)));
}

/**
 * What has no twin is purged of the texts here. That must give just what the purger got, wherever a ref or our own
 * commits rest on a twin. Otherwise the difference would pass for an edit of ours.
 */
export function explainsTwins(
  store: Store,
  { redaction, findings, kept }: Rewrite,
  twins: readonly Pick<Twins, 'old' | 'twin'>[],
  incomplete: ReadonlySet<string>,
): boolean {
  const { repo } = store;
  // Nothing of ours rests on what git has only fetched, and a partial clone may lack its files.
  const tips = [...ledgerRefs(store)].flatMap(([ref, tip]) =>
    ref.startsWith('refs/remotes/') && incomplete.has(tip) ? [] : tip,
  );
  const paired = new Set(twins.map(({ old }) => old));
  const own = listWholeCommits(repo, tips, kept).filter(({ oid }) => !paired.has(oid));
  const bases = new Set([...tips, ...own.flatMap(({ parents }) => parents)]);
  const results = new Map<string, string>();
  const redacted = (path: string, oid: string): string | undefined => {
    for (const bytes of results.has(oid) ? [] : readBlobs(repo, [oid]).values()) {
      const result = redaction.inFile(path, bytes, (before, after) => findings.addLine(path, before, after));
      results.set(oid, objectId(repo, result));
    }
    return results.get(oid);
  };
  return twins.every(({ old, twin }) => {
    if (!bases.has(old)) return true;
    const [before, after] = [listTree(repo, old), listTree(repo, twin)];
    const isExplained = ([path, { mode, oid }]: [string, { mode: string; oid: string }]): boolean =>
      after.get(path)?.mode === mode &&
      (path === TAGS_PATH || mode === '160000' || redacted(path, oid) === after.get(path)?.oid);
    return before.size === after.size && [...before].every(isExplained);
  });
}

function withoutSpellings(texts: readonly string[]): string[] {
  const finders = new Map(texts.map((text) => [text, new Redaction([text])]));
  const finds = (text: string, spelling: string): boolean =>
    finders.get(text)?.inText(spelling) === PURGED || firstLinesOf([text]).includes(spelling);
  return texts.reduce<string[]>(
    (kept, text) => (kept.some((one) => finds(one, text)) ? kept : [...kept.filter((one) => !finds(text, one)), text]),
    [],
  );
}
