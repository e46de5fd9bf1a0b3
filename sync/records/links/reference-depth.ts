import type { Tree } from '../tree.js';

/** How long a table's longest chain of references is: issues 0, their runs 1, the runs' steps 2. A circle ends a chain. */
export function referenceDepth(tree: Tree, table: string): number {
  const depths = new Map<string, number>();
  const depthOf = (name: string): number => {
    const known = depths.get(name);
    if (known !== undefined) return known;
    depths.set(name, 0);
    const targets = (tree.define(name).references ?? []).filter((reference) => reference.table !== name);
    const depth = Math.max(0, ...targets.map((reference) => depthOf(reference.table) + 1));
    depths.set(name, depth);
    return depth;
  };
  return depthOf(table);
}
