// What becomes of the keys that people bring from Beads.

const ALIASES = new Map([
  ['sync-branch', 'sync.branch'],
  ['dolt.auto-commit', 'auto-commit'],
]);

const REASONS: readonly [keys: RegExp, reason: string][] = [
  [/^(?:no-daemon|auto-start-daemon|daemon[-.].+)$/, 'there is no daemon; each command does its own work'],
  [
    /^(?:flush-debounce|no-auto-flush|no-auto-import|sync\.(?:export|import)_on)$/,
    'each write is exported at once, and each command first takes in edited files',
  ],
  [
    /^(?:issue[_-]prefix|max_collision_prob|(?:min|max)_hash_length)$/,
    'an id is always SL- and six hex digits, as SpecLedger needs, and a sync renames one that clashes',
  ],
  [
    /^(?:auto_export\.error_policy|export\.(?:error_policy|retry_attempts|retry_backoff_ms|skip_encoding_errors))$/,
    'an export is written whole or not at all, so there is nothing to retry or skip',
  ],
  [/^(?:compact|compaction|auto_compact)[_.].+$/, 'old issues are never summarised; git packs the history'],
  [/^(?:db|no-db)$/, 'the ledger is a git branch, not a database file'],
];

export function ownName(key: string): string {
  return ALIASES.get(key) ?? key;
}

/** A key, and every other name that a file may have for it. */
export function spellingsOf(key: string): string[] {
  return [key, ...[...ALIASES.keys()].filter((alias) => ownName(alias) === key)];
}

export function whyMeaningless(key: string): string | undefined {
  return REASONS.find(([keys]) => keys.test(key))?.[1];
}
