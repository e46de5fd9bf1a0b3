// The story of a run: each step, what it changed in that clone's files and ledger, and what the product said.
import { describeChange, type Line, type Lines } from './cells.js';
import type { Clone } from './team.js';

interface Entry {
  step: number;
  heading: string;
  changes: { key: string; text: string }[];
  said: string[];
}

type Views = Record<'file' | 'HEAD' | 'ledger', Lines>;

export class Journal {
  readonly #entries: Entry[] = [];
  readonly #views = new Map<Clone, Views>();

  add(step: number, clone: Clone, text: string): void {
    const before = this.#views.get(clone);
    const head = text.includes('git ') || !before ? clone.linesAt('HEAD') : before.HEAD;
    const after = { file: clone.lines(), HEAD: head, ledger: clone.copyOf().shown?.lines ?? new Map<string, Line>() };
    const changes = (['file', 'HEAD', 'ledger'] as const).flatMap((view) =>
      [...new Set([...(before?.[view].keys() ?? []), ...after[view].keys()])].flatMap((key) => {
        const [from, to] = [before?.[view].get(key), after[view].get(key)];
        const stamp = to?.record.updated_at;
        const restamped = typeof stamp === 'string' && stamp !== from?.record.updated_at ? ` @${stamp.slice(8)}` : '';
        const change = describeChange(from?.cells, to?.cells) + restamped;
        return change ? { key, text: `${view} ${(to ?? from)?.record.id}: ${change}` } : [];
      }),
    );
    const where = clone.dataBranch === 'main' ? '' : ` (${clone.dataBranch})`;
    const heading = `${String(step).padStart(4)} ${clone.name}${where}: ${text}`;
    this.#entries.push({ step, heading, changes, said: clone.said.flatMap((message) => message.split('\n')) });
    this.#views.set(clone, after);
  }

  hasChanged(step: number | undefined, key: string | undefined): boolean {
    return this.#entries.some((entry) => entry.step === step && entry.changes.some((change) => change.key === key));
  }

  /** Every step, with the details that concern one record, or all if none is named. */
  tell(key?: string, ids?: ReadonlySet<string>): string {
    const isAbout = (line: string): boolean => !ids || [...ids].some((id) => line.includes(id));
    const lines = this.#entries.flatMap(({ heading, changes, said }) => [
      heading,
      ...changes.filter((change) => !key || change.key === key).map(({ text }) => `       = ${text}`),
      ...said.filter(isAbout).map((line) => `       ! ${line.trim()}`),
    ]);
    return lines.join('\n');
  }
}
