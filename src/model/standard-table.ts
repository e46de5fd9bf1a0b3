import { textOf } from '../../merge/codec/json.js';
import { compareText } from '../../merge/equality.js';
import { compareInstants } from '../../merge/instant.js';
import type { FieldRule, Identity, TableDefinition } from '../../merge/table.js';

export const EARLIEST: Extract<FieldRule, { settle: unknown }> = {
  settle: (ours, theirs) =>
    (compareInstants(ours, theirs) || compareText(textOf(ours), textOf(theirs))) <= 0 ? ours : theirs,
};

const TEXT = ['description', 'design', 'notes', 'acceptance_criteria', 'content'];
const SETS = ['labels', 'tags', 'blocked_by', 'blocks', 'related', 'discovered_from', 'sessions'];

const STANDARD_FIELDS: ReadonlyMap<string, FieldRule> = new Map<string, FieldRule>([
  ...TEXT.map((field) => [field, 'text'] as const),
  ...SETS.map((field) => [field, 'set'] as const),
  ['definition_of_done.items', { keyedBy: ['item'] }],
  ['definition_of_done.items.verified_at', EARLIEST],
  ['dependencies', { keyedBy: ['depends_on_id', 'type'] }],
  // Beads numbers comments in each clone, so their ids collide.
  ['comments', { keyedBy: ['author', 'created_at', 'text'], orderedBy: 'created_at' }],
]);

/** What every table starts from. Its own rules for a field replace the standard ones. */
export function standardTable(name: string, ownRules: readonly (readonly [string, FieldRule])[] = []): TableDefinition {
  return {
    name,
    fields: new Map([...STANDARD_FIELDS, ...ownRules]),
    closing: { state: 'status', time: 'closed_at', reason: 'close_reason' },
  };
}

/** For tables in which two clones may give one id to different records. */
export const BY_BIRTH_AND_TITLE: Identity = { birth: 'created_at', name: 'title' };
