import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

// The tests mostly start git. Node forks for that, which is quicker if malloc has given back what was freed.
process.env.GLIBC_TUNABLES ??= 'glibc.malloc.arena_max=1:glibc.malloc.mmap_threshold=131072';

const files = readdirSync('test', { recursive: true, encoding: 'utf8' }).flatMap((name) =>
  name.endsWith('.test.ts') ? `test/${name}` : [],
);
// Files share a worker and its loaded modules, which saves half a second each. One that replaces a module can't.
const mocking = files.filter((file) => readFileSync(file, 'utf8').includes('vi.mock('));
// The tests run real git and real processes. The limit only ends one that hangs.
const common = { testTimeout: 300_000, unstubEnvs: true, restoreMocks: true };

export default defineConfig({
  test: {
    globalSetup: 'test/support/global-setup.ts',
    maxWorkers: '100%',
    projects: [
      { test: { ...common, name: 'shared', include: ['test/**/*.test.ts'], exclude: mocking, isolate: false } },
      { test: { ...common, name: 'isolated', include: mocking } },
    ],
  },
});
