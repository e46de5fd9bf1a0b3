// `sl` keeps a tracked export up to date, and git refuses to pull over a file with changes that are not committed.
import { readBytes, replaceFile, statOf } from '../disk/files.js';
import { type Entry, findBlobs, objectId } from '../git/objects.js';
import { gitText } from '../git/runner.js';
import type { Store } from '../store/store.js';
import { gitPathOf } from '../disk/same-file.js';
import { ExportState } from '../exports/state.js';

export interface BlockingExport {
  shownAs: string;
  /** Puts git's version back, unless the file has changed meanwhile. Call it under the clone's lock. */
  restore: () => void;
}

/** The tracked exports that only `sl` has changed since HEAD, and that would stop a pull of what was last fetched. */
export function exportsBlockingPull(store: Store): BlockingExport[] {
  const { repo, gitConfig, blobs } = store;
  const state = new ExportState(store, true);
  const paths = [...state.entries.keys()];
  if (paths.length === 0) return [];
  const incoming = gitText(repo, ['rev-list', '--max-count=1', 'HEAD..@{upstream}', '--'], { allow: [128] });
  if (incoming === '') return [];
  const base = gitText(repo, ['merge-base', 'HEAD', incoming], { allow: [1] });
  const places = ['HEAD', ':0', base || 'HEAD', incoming];
  const names = paths.flatMap((path) => places.map((place) => `${place}:${gitPathOf(repo.root, state.place(path))}`));
  const found = findBlobs(repo, names);
  // A rebase stops at any changed file, and a merge only at one that it would change.
  const rebases = !/^(?:false|no|off|0)$/i.test(gitConfig.get('pull.rebase') ?? 'false');
  return paths.flatMap((path) => {
    const [head, staged, before, after] = found.splice(0, places.length);
    const seen = state.entries.get(path)?.seen;
    const file = state.locate(path);
    const isAsSeen = (): boolean => objectId(repo, readBytes(file) ?? Buffer.alloc(0)) === seen;
    if (!head || staged?.oid !== head.oid || seen === head.oid || (!rebases && before?.oid === after?.oid)) return [];
    if (!isAsSeen() || !wasOnlyExported(state, path, head)) return [];
    const mode = Number(statOf(file)?.mode) & 0o777;
    const restore = (): void => void replaceFile(file, blobs.bytes(head), { durable: true, mode, onlyIf: isAsSeen });
    return { shownAs: store.nameInCheckout(state.place(path)), restore };
  });
}

function wasOnlyExported(state: ExportState, path: string, head: Entry): boolean {
  const { steps } = state.reverseDeltas(path);
  const sinceHead = steps.slice(0, steps.findIndex(({ older }) => older === head.oid) + 1 || steps.length);
  return sinceHead.length > 0 && !sinceHead.some(({ wasFromOutside }) => wasFromOutside);
}
