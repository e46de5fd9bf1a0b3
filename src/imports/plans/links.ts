// Works out what each entry waits for, with as few links as keep the plan's order.
import { findPath } from '../../../merge/graph.js';
import { addTo } from '../../../merge/multimap.js';
import { type Entry, flatten, nameOf, type Problem } from './entry.js';

export interface Progress {
  isDone: (entry: Entry) => boolean;
  /** What an earlier import had it wait for. */
  earlierBlockers: (entry: Entry) => Entry[];
}

/**
 * An entry is linked to the step just before it, which waits for the rest. Where that step is done, the chain is
 * broken, so the entry is also linked to what is still open before it.
 *
 * If they would wait for each other, the order of phases wins over "depends on", and that over the order of tasks.
 */
export function linkPlan(epic: Entry, { isDone, earlierBlockers }: Progress, problems: Problem[]): Map<Entry, Entry[]> {
  const entries = flatten(epic);
  const waits = new Waits(entries);
  const before = new Map(entries.flatMap(({ children }) => stepsBefore(children)));
  /** These had to go ahead of something above them, so waiting for one is not waiting for all of those. */
  const jumpers = new Set<Entry>();

  const linkInOrder = (entry: Entry): void => {
    const direct = before.get(entry) ?? [];
    // A set's loop also visits what is added meanwhile.
    const reached = new Set(direct);
    for (const other of reached) {
      const isWanted = !isDone(other) || direct.includes(other);
      const isRefused = isWanted && !waits.add(entry, other);
      if (isRefused) jumpers.add(entry);
      if (isDone(entry)) continue;
      if (isDone(other)) for (const child of other.children) reached.add(child);
      if (isDone(other) || isRefused || jumpers.has(other))
        for (const next of before.get(other) ?? []) reached.add(next);
    }
  };

  for (const entry of entries) if (entry.type === 'feature') linkInOrder(entry);
  const stated = entries.flatMap((task) => task.dependsOn.map((dependency) => ({ task, ...dependency })));
  const isForward = ({ task, entry }: (typeof stated)[number]): number => Number(entry.line >= task.line);
  for (const { task, entry, line } of stated.toSorted((first, second) => isForward(first) - isForward(second))) {
    if (entry === task || task.children.includes(entry) || waits.add(task, entry)) continue;
    const message = `${nameOf(task)} does not wait for ${nameOf(entry)}, since they would wait for each other`;
    problems.push({ lines: [line], message, hint: 'Move one of them, or correct its "depends on".' });
  }
  for (const entry of entries) if (entry.type === 'task') linkInOrder(entry);
  // A link that has done its job stays, so that progress alone gives an import nothing to write.
  for (const entry of entries)
    for (const other of earlierBlockers(entry))
      if (other.line < entry.line && (isDone(entry) || isDone(other))) waits.add(entry, other);
  return waits.blockers;
}

/** Neighbours marked [P] are one step, and so are neighbouring user stories. Phases of one story keep their order. */
function stepsBefore(siblings: readonly Entry[]): [Entry, Entry[]][] {
  let [previous, step]: [Entry[], Entry[]] = [[], []];
  return siblings.map((entry) => {
    const [first] = step;
    const isBeside = (first?.isParallel && entry.isParallel && !entry.isAfterWait) || (first?.story && entry.story);
    if (!isBeside) [previous, step] = [step, []];
    const sameStory = entry.story === undefined ? -1 : step.findIndex(({ story }) => story === entry.story);
    const waited = sameStory < 0 ? previous : step.splice(sameStory, 1);
    step.push(entry);
    return [entry, waited];
  });
}

/** Links that never form a ring, not even through a parent: a child starts after its parent, and ends before it. */
class Waits {
  readonly blockers = new Map<Entry, Entry[]>();
  readonly #edges = new Map<string, string[]>();
  #isInFileOrder = true;

  constructor(entries: readonly Entry[]) {
    for (const entry of entries) {
      addTo(this.#edges, endOf(entry), startOf(entry));
      for (const child of entry.children) {
        addTo(this.#edges, startOf(child), startOf(entry));
        addTo(this.#edges, endOf(entry), endOf(child));
      }
    }
  }

  add(entry: Entry, blocker: Entry): boolean {
    if (this.blockers.get(entry)?.includes(blocker)) return true;
    // While every link points up the file there is no ring, and no need to search.
    const isInFileOrder = this.#isInFileOrder && flatten(blocker).every(({ line }) => line < entry.line);
    if (!isInFileOrder && findPath(endOf(blocker), startOf(entry), (node) => this.#edges.get(node) ?? [])) return false;
    this.#isInFileOrder = isInFileOrder;
    addTo(this.#edges, startOf(entry), endOf(blocker));
    addTo(this.blockers, entry, blocker);
    return true;
  }
}

function startOf({ type, line }: Entry): string {
  return `start of ${type} ${line}`;
}

function endOf({ type, line }: Entry): string {
  return `end of ${type} ${line}`;
}
