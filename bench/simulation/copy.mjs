// One data branch in one repository, as the model sees it.

export const MAIN = 'main';

export class Copy {
  /** The acknowledged writes, and the links, that have surely reached it. */
  known = new Set();
  /** The other writes that may have reached it. Anything else must not show there. */
  possible = new Set();
  /** Its conflicts, as last listed. */
  conflicts = [];

  /** Call it before a step that could bring the other's writes, even if it fails or is killed. */
  mayReceive(other) {
    for (const write of [...other.known, ...other.possible]) this.possible.add(write);
  }

  receive(other) {
    this.mayReceive(other);
    for (const write of other.known) this.known.add(write);
  }
}

/** The repository's copy of that branch. One that it lacks starts empty. */
export function copyIn({ copies }, branch) {
  if (!copies.has(branch)) copies.set(branch, new Copy());
  return copies.get(branch);
}

/** Before a sync of the clone's current branch with these remotes. */
export function mayExchange(clone, remotes) {
  const copies = remotes.map((remote) => copyIn(remote, clone.dataBranch));
  for (const copy of copies) clone.copy.mayReceive(copy);
  for (const copy of copies) copy.mayReceive(clone.copy);
}

/** After a sync that says that these remotes have its commit. */
export function exchanged(clone, remotes) {
  const copies = remotes.map((remote) => copyIn(remote, clone.dataBranch));
  for (const copy of copies) clone.copy.receive(copy);
  for (const copy of copies) copy.receive(clone.copy);
}
