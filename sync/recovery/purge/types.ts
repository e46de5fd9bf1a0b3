export interface PurgeOptions {
  /** The text to remove. */
  text?: string;
  /** Also, or only, the secrets in the unpublished commits, and the texts of a purge that a remote has missed. */
  found?: boolean;
  /** Only say where the text is. */
  dryRun?: boolean;
  /** A purge can't be undone, so without this it throws `CONFIRMATION_NEEDED`. */
  confirmed?: boolean;
  onProgress?: (step: string) => void;
}

export interface PurgeResult {
  dry_run: boolean;
  /** A record's field, a file that holds no records, or with neither a commit's message. */
  places: { table: string | null; id: string | null; field: string | null; file: string | null }[];
  /** How many commits get a new id. */
  commits: number;
  /** The branches on which the text was published. */
  published: { remote: string; branch: string }[];
  /** Where this clone knows that the text stays, as sentences. */
  left: string[];
}
