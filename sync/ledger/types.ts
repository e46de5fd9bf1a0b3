export interface RepairedFile {
  file: string;
  backup: string;
  recovered: number;
  /** Records that the damaged file no longer held. */
  kept_from_ledger: string[];
  conflicts: number;
  skipped: { line: number; reason: string }[];
}
