import { joinLines } from '../../merge/codec/decode.js';
import type { Row } from '../../merge/codec/row.js';
import { TableFile } from '../../merge/codec/table-file.js';
import { addTo } from '../../merge/multimap.js';
import { type Commit, isMerge, listCommits } from '../git/commits.js';
import { readPatches } from '../git/patches.js';
import type { Repository } from '../git/repository.js';
import { isSameRecord } from './same-records.js';

// A clone reads a file's whole history only the first time, and this bounds that.
const MOST_COMMITS = 500;

interface CommittedRow {
  row: Row;
  replaced: Row | undefined;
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

  /** Newest first. A commit that only moved a line, or spelled it anew, has not changed it. */
  rowsOf(id: string): CommittedRow[] {
    this.#rows ??= this.#read();
    return (this.#rows.get(id) ?? []).filter(({ row, replaced }) => !row.fault() && !isSameRecord(row, replaced));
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
      const { removed = [], added = [] } = patches.get(commit.oid)?.get(gitPath) ?? {};
      const before = TableFile.read(joinLines(removed)).rows;
      for (const [id, row] of TableFile.read(joinLines(added)).rows)
        addTo(rows, id, { row, replaced: before.get(id), commit, age });
    }
    return rows;
  }
}
