interface Place {
  depth: number;
  parent: Place | undefined;
  /** An ancestor further up (a skew-binary jump pointer), so that a climb of n levels takes log n steps. */
  jump: Place | undefined;
}

/** Says whether one issue lies under another, quickly at any depth. A cycle of parents is cut where a walk closes it. */
export class Ancestry {
  readonly #places = new Map<string, Place>();

  constructor(readonly parentOf: (id: string) => string | undefined) {}

  /** An issue is within itself. */
  isWithin(id: string, ancestor: string): boolean {
    const top = this.#placeOf(ancestor);
    let place = this.#placeOf(id);
    const depth = top?.depth ?? 0;
    while (place && place.depth > depth) place = place.jump && place.jump.depth >= depth ? place.jump : place.parent;
    return place === top;
  }

  #placeOf(id: string): Place | undefined {
    const unplaced = new Set<string>();
    let above: string | undefined = id;
    for (; above !== undefined && !this.#places.has(above) && !unplaced.has(above); above = this.parentOf(above))
      unplaced.add(above);
    let place = above === undefined ? undefined : this.#places.get(above);
    for (const below of [...unplaced].toReversed()) {
      place = placeUnder(place);
      this.#places.set(below, place);
    }
    return place;
  }
}

function placeUnder(parent: Place | undefined): Place {
  if (!parent) return { depth: 0, parent, jump: undefined };
  const [near, far] = [parent.jump, parent.jump?.jump];
  const areEven = near && far && parent.depth - near.depth === near.depth - far.depth;
  return { depth: parent.depth + 1, parent, jump: areEven ? far : parent };
}
