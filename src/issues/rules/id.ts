import { hexDigest } from '../../../merge/hash.js';
import type { Draft } from '../../../sync/records/draft.js';
import { findTombstone } from '../../../sync/records/tombstones.js';
import { ISSUES } from '../../model/layout.js';

const NANOSECONDS_PER_SECOND = 1_000_000_000n;
const lastBirths = new WeakMap<Draft, bigint>();

/** SpecLedger's formula. */
export function issueId(spec: string, title: string, createdAt: bigint): string {
  return `SL-${hexDigest('sha256', `${spec}|${title}|${createdAt}`).slice(0, 6)}`;
}

/** 24 bits collide, so the time moves on by a nanosecond until the id is one that no issue has or had. */
export function newIdentity(draft: Draft, spec: string, title: string): { id: string; created_at: string } {
  // Node's clock stops at milliseconds. Chance below that keeps two clones' issues apart.
  let instant =
    lastBirths.get(draft) ?? BigInt(draft.now.getTime()) * 1_000_000n + BigInt(Math.floor(Math.random() * 900_000));
  for (;;) {
    const id = issueId(spec, title, ++instant);
    if (draft.find(ISSUES, id) || findTombstone(draft, ISSUES, id)) continue;
    lastBirths.set(draft, instant);
    const fraction = String(instant % NANOSECONDS_PER_SECOND).padStart(9, '0');
    return { id, created_at: new Date(Number(instant / 1_000_000n)).toISOString().replace(/\d+Z$/, `${fraction}Z`) };
  }
}
