export interface Finding {
  check:
    | 'settings'
    | 'objects'
    | 'refs'
    | 'locks'
    | 'worktree'
    | 'size'
    | 'hooks'
    | 'remote'
    | 'exports'
    | 'data'
    | 'bridges'
    | 'program';
  /** Only a fault makes `sl doctor` exit 1. */
  level: 'ok' | 'note' | 'fault' | 'fixed';
  message: string;
  remedy?: string;
}

export interface Diagnosis {
  ok: boolean;
  findings: Finding[];
}
