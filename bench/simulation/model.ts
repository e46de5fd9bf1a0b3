// "Right, or told." The model knows who wrote what, having seen what. It does not say which value must stand.
import type { Conflict, Json, JsonObject } from '../../src/index.js';
import { type Cells, cellsOf, differingCells, fieldOf, type Lines } from './cells.js';

export interface Write {
  key: string;
  cell: string;
  /** The value that its writer saw, and meant to replace. */
  saw: string | undefined;
  value: string | undefined;
  step: number;
  /** The writes to this cell that came before it, and so can't have replaced it. */
  past: ReadonlySet<Write>;
  /** It must be accounted for wherever it arrives. Any other write only explains why a value went. */
  isOwed: boolean;
  wasTold?: boolean;
}

/** What one data branch of one clone shows. */
export interface Shown {
  lines: Lines;
  conflicts: readonly (Conflict & { id: string })[];
}

export interface Observation {
  before: Shown | undefined;
  after: Shown;
  /** Everything that the product said in between. */
  said: string;
}

export class Model {
  step = 0;
  /** Every id that each record has had, by key. */
  readonly ids = new Map<string, Set<string>>();
  readonly #writes = new Map<string, Write[]>();

  /** The writes that make `after` of `before`. None of them is owed yet. */
  write(key: string, before: Cells | undefined, after: Cells | undefined, past: Iterable<Write> = []): Write[] {
    return differingCells(before, after).map((cell) => this.writeCell(key, cell, before, after, past));
  }

  writeCell(key: string, cell: string, before?: Cells, after?: Cells, past: Iterable<Write> = []): Write {
    const earlier = new Set([...past].filter((other) => other.key === key && other.cell === cell));
    const [saw, value] = [before?.get(cell), after?.get(cell)];
    const write = { key, cell, saw, value, step: this.step, past: earlier, isOwed: false };
    this.#writes.set(`${key} ${cell}`, [...this.writesTo(key, cell), write]);
    return write;
  }

  /** A teammate may hear of a committed write before its writer runs `sl`. It is owed anew only from there on. */
  untold(write: Write): Write {
    if (!write.wasTold) return write;
    const again = { ...write, wasTold: false };
    this.#writes.set(`${write.key} ${write.cell}`, [...this.writesTo(write.key, write.cell), again]);
    return again;
  }

  writesTo(key: string, cell: string): readonly Write[] {
    return this.#writes.get(`${key} ${cell}`) ?? [];
  }

  learnIds(lines: Lines): void {
    for (const [key, { record }] of lines) this.ids.set(key, (this.ids.get(key) ?? new Set<string>()).add(record.id));
  }

  /**
   * Returns the writes that were dropped or undone silently. Whatever was told is settled: its writes are owed no more,
   * and the value that now stands counts as written, so that it may replace the old one in other clones too.
   */
  judge(known: Set<Write>, observation: Observation): Write[] {
    const { before, after } = observation;
    this.learnIds(after.lines);
    const missed = [...known].filter((write) => write.isOwed && !this.#isAccountedFor(write, after));
    for (const key of new Set([...(before?.lines.keys() ?? []), ...after.lines.keys()])) {
      const [from, to] = [before, after].map((shown) => shown?.lines.get(key)?.cells);
      const told = before ? differingCells(from, to).filter((cell) => this.isTold(key, cell, observation)) : [];
      for (const cell of told) known.add(this.writeCell(key, cell, from, to, known));
    }
    for (const write of missed)
      if (this.isTold(write.key, write.cell, observation)) Object.assign(write, { isOwed: false, wasTold: true });
    return missed.filter(({ isOwed }) => isOwed);
  }

  /** By a notice that names the record, or by a conflict over the cell that was not there before. */
  isTold(key: string, cell: string, { before, after, said }: Observation): boolean {
    if ([...(this.ids.get(key) ?? [])].some((id) => said.includes(id))) return true;
    return this.#conflictsOver(key, cell, after).some(({ id }) => !before?.conflicts.some((old) => old.id === id));
  }

  /** Its value stands or is in a conflict; or someone who saw it replaced it, and their write is accounted for. */
  #isAccountedFor(start: Write, shown: Shown): boolean {
    const { key, cell } = start;
    const kept = new Set([
      shown.lines.get(key)?.cells.get(cell),
      ...this.#conflictsOver(key, cell, shown).flatMap(({ field, ours, theirs }) =>
        [ours, theirs].map((side) => cellsOfSide(field, side)?.get(cell)),
      ),
    ]);
    const chain = new Set([start]);
    for (const write of chain) {
      if (kept.has(write.value)) return true;
      for (const next of this.writesTo(key, cell))
        if (next.saw === write.value && !start.past.has(next) && !write.past.has(next)) chain.add(next);
    }
    return false;
  }

  #conflictsOver(key: string, cell: string, { conflicts }: Shown): Shown['conflicts'] {
    const ids = this.ids.get(key);
    return conflicts.filter(
      ({ record_id, field }) => ids?.has(record_id ?? '') && [null, fieldOf(cell)].includes(field),
    );
  }
}

function cellsOfSide(field: string | null, side: Json): Cells | undefined {
  if (field !== null) return cellsOf({ [field]: side });
  return side === null ? undefined : cellsOf(side as JsonObject);
}
