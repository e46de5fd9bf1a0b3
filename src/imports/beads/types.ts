export interface MigrationOptions {
  /** A Beads export, or a folder of them. Default: `.beads`. */
  file?: string;
  dryRun?: boolean;
}

/** The ways in which an issue here can differ from its record in Beads. */
export type MigrationChange =
  | 'deferred'
  | 'below_deferred'
  | 'status'
  | 'type'
  | 'priority'
  | 'title'
  | 'time'
  | 'field'
  | 'link_type'
  | 'second_parent'
  | 'cycle'
  | 'link_left_out'
  | 'too_long_for_go'
  | 'edited_after_deletion'
  | 'edited_after_migration';

/** Counts one change to the issue that has this id in Beads. */
export type CountChange = (change: MigrationChange, beadsId: string) => void;

export interface LeftOut {
  /** A file and line. */
  place: string;
  reason: string;
}

export interface MigrationReport {
  dry_run: boolean;
  total: number;
  migrated: number;
  already_migrated: number;
  /** Beads' tombstones. */
  skipped: number;
  links: number;
  specs: Record<string, number>;
  files: string[];
  /** Lines that lost to a newer version of their record. */
  older_versions: number;
  memories: number;
  /** Memories that are entries already, or were until someone deleted them. */
  known_memories: number;
  /** Beads' ids, by what happened to their issues. */
  changes: Partial<Record<MigrationChange, string[]>>;
  left_out: LeftOut[];
  /** Our id for each of Beads' ids, also from earlier runs. */
  id_mapping: Record<string, string>;
}
