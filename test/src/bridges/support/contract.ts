import { expect } from 'vitest';
import { BRIDGE_NAMES } from '../../../../src/config/bridges.js';
import { BRANCH } from '../../../support/records.js';

export const NAMES = BRIDGE_NAMES;
export const NOTHING = { created: 0, updated: 0 };

export const titled = (issues, title) => issues.find((issue) => issue.title === title);
export const everyIssue = (clone) => clone.ledger.issues.list({ all: true });

/** Another run, on each of the clones, writes nothing on either side. */
export async function expectRest({ clones, writes, sandbox }): Promise<void> {
  const tip = () => (clones.length > 1 ? sandbox.tip() : clones[0].git(`rev-parse ${BRANCH}`));
  const before = [writes().length, tip()];
  for (const clone of clones)
    expect(await clone.bridge()).toMatchObject({ pulled: NOTHING, pushed: NOTHING, conflicts: [] });
  expect([writes().length, tip()]).toEqual(before);
}
