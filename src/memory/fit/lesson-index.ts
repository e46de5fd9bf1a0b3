// Which live lessons hold which terms. It is an extract, so a large memory is read for it once, until it changes.
import { normalizeText } from '../../../merge/codec/decode.js';
import { stringsOf, textOf } from '../../../merge/codec/json.js';
import { TableFile } from '../../../merge/codec/table-file.js';
import { addTo } from '../../../merge/multimap.js';
import type { Extractor } from '../../../sync/records/extracts.js';
import type { Tree } from '../../../sync/records/tree.js';
import { MEMORY, MEMORY_PATH } from '../../model/layout.js';
import { bestFirst, derive, isLive } from '../../model/memory-table.js';
import type { MemoryEntry } from '../../model/memory-types.js';
import { branchesOf } from '../../model/render-memory.js';
import { isTitleFromContent } from '../../text/lesson.js';
import { termsOf } from './terms.js';

/** A lesson is known by its rank: its place among the live ones, by score and age. */
interface SavedIndex {
  /** Where each one's line starts. */
  starts: number[];
  /** How many different terms each has. */
  sizes: number[];
  /** Those that hold on some branches only. */
  scoped: [rank: number, branches: string[]][];
  terms: string[];
  /** For each term, the ranks with commas between. Few are ever asked for, and text is quicker to load than lists. */
  holders: string[];
}

const INDEX: Extractor = { name: 'lessons1', extract: buildIndex };

/** The lessons that are in force on one code branch. */
export class LessonIndex {
  readonly #tree: Tree;
  readonly #saved: SavedIndex;
  readonly #elsewhere: Set<number>;

  constructor(tree: Tree, branch: string) {
    const [extract] = tree.scan(MEMORY).extracts(INDEX, [MEMORY_PATH]);
    this.#tree = tree;
    this.#saved = JSON.parse((extract?.bytes ?? buildIndex(Buffer.alloc(0))).toString()) as SavedIndex;
    this.#elsewhere = new Set(this.#saved.scoped.filter(([, on]) => !on.includes(branch)).map(([rank]) => rank));
  }

  get count(): number {
    return this.#saved.starts.length - this.#elsewhere.size;
  }

  holdersOf(term: string): number[] {
    const ranks = this.#saved.holders[this.#saved.terms.indexOf(term)]?.split(',') ?? [];
    return ranks.map(Number).filter((rank) => !this.#elsewhere.has(rank));
  }

  sizeOf(rank: number): number {
    return this.#saved.sizes[rank] ?? 0;
  }

  /** Only these lines are parsed. */
  entriesAt(ranks: readonly number[]): Map<number, MemoryEntry> {
    const starts = ranks.map((rank) => this.#saved.starts[rank] ?? 0);
    const rows = this.#tree.scan(MEMORY).rowsAt(MEMORY_PATH, starts);
    return new Map(
      ranks.flatMap((rank, index) => {
        const placed = rows.get(starts[index] ?? 0);
        return placed ? [[rank, derive(placed.row.value)] as const] : [];
      }),
    );
  }
}

/** The tags come first, since only the start of a long text is read. */
export function wordingOf(entry: MemoryEntry): string {
  const title = isTitleFromContent(entry) ? '' : textOf(entry.title);
  return [...stringsOf(entry.tags), title, textOf(entry.content)].join('\n');
}

function buildIndex(bytes: Buffer): Buffer {
  const file = normalizeText(bytes);
  const rows = TableFile.read(file).rows;
  const lessons = bestFirst(Array.from(rows.values(), (row) => derive(row.value)).filter(isLive));
  const holders = new Map<string, number[]>();
  const known = new Map<string, string[]>();
  const sizes = lessons.map((entry, rank) => {
    const terms = new Set(termsOf(wordingOf(entry), known));
    for (const term of terms) addTo(holders, term, rank);
    return terms.size;
  });
  const saved: SavedIndex = {
    starts: lessons.map(({ id }) => (rows.get(id)?.bytes.byteOffset ?? 0) - file.byteOffset),
    sizes,
    scoped: lessons.flatMap((entry, rank) => (entry.scope === 'feature' ? [[rank, branchesOf(entry)] as const] : [])),
    terms: [...holders.keys()],
    holders: Array.from(holders.values(), (ranks) => ranks.join(',')),
  };
  return Buffer.from(JSON.stringify(saved));
}
