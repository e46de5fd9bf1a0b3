export type Neighbours = (id: string) => readonly string[];

interface Visit {
  id: string;
  /** The earliest visit that can be reached from here. */
  low: number;
  /** Its place on the trail. */
  depth: number;
  edges: readonly string[];
  /** How many of the edges have been followed. */
  done: number;
}

/** A shortest path with both its ends. Nothing here recurses, so long chains are safe. */
export function findPath(from: string, to: string, next: Neighbours): string[] | undefined {
  const cameFrom = new Map<string, string | undefined>([[from, undefined]]);
  for (const id of cameFrom.keys()) {
    if (id === to) {
      const path: string[] = [];
      for (let step: string | undefined = id; step !== undefined; step = cameFrom.get(step)) path.push(step);
      return path.toReversed();
    }
    for (const other of next(id)) if (!cameFrom.has(other)) cameFrom.set(other, id);
  }
  return undefined;
}

/** The groups of ids that lie on cycles with one another (Tarjan's strongly connected components). */
export function cyclicGroups(starts: Iterable<string>, next: Neighbours): Set<string>[] {
  const order = new Map<string, number>();
  const open = new Set<string>();
  const trail: string[] = [];
  const groups: Set<string>[] = [];
  const enter = (id: string): Visit => {
    order.set(id, order.size);
    open.add(id);
    trail.push(id);
    return { id, low: order.size - 1, depth: trail.length - 1, edges: next(id), done: 0 };
  };
  for (const start of starts) {
    const stack = order.has(start) ? [] : [enter(start)];
    for (let frame = stack.at(-1); frame; frame = stack.at(-1)) {
      const other = frame.edges[frame.done++];
      if (other !== undefined) {
        const seen = order.get(other);
        if (seen === undefined) stack.push(enter(other));
        else if (open.has(other)) frame.low = Math.min(frame.low, seen);
        continue;
      }
      stack.pop();
      const parent = stack.at(-1);
      if (parent) parent.low = Math.min(parent.low, frame.low);
      if (frame.low !== order.get(frame.id)) continue;
      const members = trail.splice(frame.depth);
      for (const id of members) open.delete(id);
      if (members.length > 1 || frame.edges.includes(frame.id)) groups.push(new Set(members));
    }
  }
  return groups;
}

/** One cycle for each group, ending where it began. */
export function findCycles(starts: Iterable<string>, next: Neighbours): string[][] {
  return cyclicGroups(starts, next).map((group) => {
    const [first = ''] = group;
    const inside: Neighbours = (id) => next(id).filter((other) => group.has(other));
    const [second = first] = inside(first);
    return [first, ...(findPath(second, first, inside) ?? [])];
  });
}
