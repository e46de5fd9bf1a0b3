import { Cell, useCell } from '../data/cell.js';

/**
 * A hook for a module whose library takes long to set itself up, which the first screen should not wait for. The module
 * is in the same script, so it is there before the next paint.
 */
export function lazyModule<Module>(load: () => Promise<Module>): () => Module | undefined {
  const loaded = new Cell<Module | undefined>(undefined);
  return () => {
    if (!loaded.value) void load().then((module) => loaded.set(module));
    return useCell(loaded);
  };
}
