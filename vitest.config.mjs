import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    // The tests run real git and real processes. The limit only ends one that hangs.
    testTimeout: 300_000,
    maxWorkers: '100%',
  },
});
