/** Rising numbers for a list. Those that it has stay if they can, so that one new task changes no other issue. */
export function fillPositions(known: readonly (number | undefined)[]): number[] {
  const positions: number[] = [];
  for (const [index, position] of known.entries()) {
    const low = positions.at(-1) ?? -1;
    const gap = position === undefined ? known.slice(index).findIndex((later) => later !== undefined) : 0;
    const high = gap < 0 ? undefined : known[index + gap];
    const next = position ?? (high === undefined ? Math.floor(low) + 1 : low + (high - low) / (gap + 1));
    if (next <= low) return [...known.keys()];
    positions.push(next);
  }
  return positions;
}
