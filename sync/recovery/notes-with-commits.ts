/** This clone's notes that name commits. They must follow when a purge or a repair gives those new ids. */
export const NOTES_WITH_COMMITS = /(?:^|\/)(?:offered|left-history|dropped-[\w-]+)\.json$/;
