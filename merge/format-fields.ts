// Beside `id`, these are the only fields that the merge knows by name. All others come in a `TableDefinition`.

/** The time of a record's last change. */
export const UPDATED_AT = 'updated_at';

/** The id that a record had before a clash. The merge itself writes it. */
export const RENAMED_FROM = 'renamed_from';
