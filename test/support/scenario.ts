import { randomUUID } from 'node:crypto';
import { relative } from 'node:path';
import { prepare } from './prepared.js';
import { Place, Sandbox } from './sandbox.js';

/**
 * A set-up that several tests of a file share. The first to ask plays it, and the others get a copy of its sandbox.
 * `play` returns a `sandbox`, with any of its places and plain data.
 */
export function scenario<World extends { sandbox: Sandbox }>(play: () => World): () => World {
  const key = randomUUID();
  let first;
  return () => {
    if (!first) {
      const world = play();
      prepare(world.sandbox, key, () => {});
      first = { world, clock: world.sandbox.clock };
      return world;
    }
    const sandbox = Object.assign(new Sandbox(), { clock: first.clock });
    prepare(sandbox, key, () => {
      throw new Error('A scenario that starts upkeep in the background is never at rest, so it was not saved.');
    });
    const moved = (value) => {
      if (value instanceof Place) return sandbox.home.at(relative(value.sandbox.root, value.dir));
      return Array.isArray(value) ? value.map(moved) : value;
    };
    const parts = Object.entries(first.world).map(([name, value]) => [name, moved(value)]);
    return { ...Object.fromEntries(parts), sandbox };
  };
}
