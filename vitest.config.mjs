import { defineConfig } from 'vitest/config';

// The tests run real git and real processes. The limit only ends one that hangs.
export default defineConfig({ test: { include: ['test/**/*.test.ts'], testTimeout: 300_000, maxWorkers: '100%' } });
