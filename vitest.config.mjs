import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

// The tests mostly start git. Node forks for that, which is quicker if malloc has given back what was freed.
process.env.GLIBC_TUNABLES ??= 'glibc.malloc.arena_max=1:glibc.malloc.mmap_threshold=131072';

const files = readdirSync('test', { recursive: true, encoding: 'utf8' }).flatMap((name) =>
  name.endsWith('.test.ts') ? `test/${name}` : [],
);
// Files share a worker and its loaded modules, which saves half a second each. One that replaces a module can't.
const mocking = files.filter((file) => readFileSync(file, 'utf8').includes('vi.mock('));
// The tests run real git and real processes. The limit only ends one that hangs.
const common = {
  testTimeout: 300_000,
  unstubEnvs: true,
  restoreMocks: true,
  server: { deps: { external: [/\/dist\/lib\//] } },
};

/** Vitest starts with the largest files. These are short but slow, and one that came last would run alone. */
class SlowFirst extends BaseSequencer {
  async sort(all) {
    const isSlow = ({ moduleId }) =>
      /\/(?:crash|races|simulation|kills|page\/.*|docs|locks|large)\.test/.test(moduleId);
    // oxlint-disable-next-line unicorn/no-array-sort -- it is the sequencer's method
    return (await super.sort(all)).toSorted((first, second) => isSlow(second) - isSlow(first));
  }
}

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.ts',
    // Some tests wait for a lock or a rival, and one more worker fills that time.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: SlowFirst },
    projects: [
      { test: { ...common, name: 'shared', include: ['test/**/*.test.ts'], exclude: mocking, isolate: false } },
      { test: { ...common, name: 'isolated', include: mocking } },
    ],
  },
});
