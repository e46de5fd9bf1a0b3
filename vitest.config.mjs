import { defineConfig } from 'vitest/config';

// The tests run real git and real processes. The limit only ends one that hangs.
// Many of them wait for a lock, a timer or a disk, so there are more workers than cores.
export default defineConfig({ test: { include: ['test/**/*.test.ts'], testTimeout: 300_000, maxWorkers: '200%' } });
