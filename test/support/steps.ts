import { cpSync, rmSync } from 'node:fs';
import { expect } from 'vitest';
import { isWorthCopying } from './prepared.js';

/** Runs a command from the same state again and again, stopping it later each time, until it gets to its end. */
export function atEveryStep(sandbox, places, interfere, check, stride = 1) {
  const copy = (from, to) => {
    rmSync(to, { recursive: true, force: true });
    cpSync(from, to, { recursive: true, filter: isWorthCopying });
  };
  for (const { dir } of places) copy(dir, `${dir}.saved`);
  let step = 0;
  for (let hasEnded = false; !hasEnded;) {
    for (const { dir } of places) copy(`${dir}.saved`, dir);
    const result = interfere(String((step += stride)));
    hasEnded = result.exitCode === 0;
    check(result, step);
  }
  expect(step).toBeGreaterThan(4);
  sandbox.remote.git('fsck --strict');
}
