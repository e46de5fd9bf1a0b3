import { Row } from '../../merge/codec/row.js';
import { type Commit, isMerge, listCommits } from '../git/commits.js';
import { readPatches } from '../git/patches.js';
import type { Repository } from '../git/repository.js';
import { withoutLineEnd } from '../store/record-history.js';

// A clone reads a file's whole history only the first time, and this bounds that.
const MOST_COMMITS = 500;

export interface CommittedRow {
  row: Row;
  commit: Commit;
  /** 0 for the newest commit. */
  age: number;
}

/** The lines that the code's commits gave one export. Git runs only when it is asked. */
export class CodeHistory {
  #rows: Map<string, CommittedRow[]> | undefined;

  constructor(
    readonly repo: Repository,
    readonly gitPath: string,
    readonly range: readonly string[],
  ) {}

  /** Newest first. */
  rowsOf(id: string): CommittedRow[] {
    this.#rows ??= this.#read();
    return (this.#rows.get(id) ?? []).filter(({ row }) => !row.fault());
  }

  /** A merge that only brought the line along is not its writer. */
  lastChange(id: string): CommittedRow | undefined {
    const [newest, ...earlier] = this.rowsOf(id);
    if (!newest || !isMerge(newest.commit)) return newest;
    return earlier.find(({ row, commit }) => !isMerge(commit) && row.hasSameLine(newest.row)) ?? newest;
  }

  #read(): Map<string, CommittedRow[]> {
    const { repo, gitPath, range } = this;
    const commits = listCommits(repo, [`--max-count=${MOST_COMMITS}`, ...range], [gitPath]);
    const patches = readPatches(repo, commits, [gitPath]);
    const rows = new Map<string, CommittedRow[]>();
    for (const [age, commit] of commits.entries()) {
      for (const line of patches.get(commit.oid)?.get(gitPath)?.added ?? []) {
        const row = Row.read(withoutLineEnd(line));
        if (typeof row !== 'string') rows.set(row.id, [...(rows.get(row.id) ?? []), { row, commit, age }]);
      }
    }
    return rows;
  }
}
