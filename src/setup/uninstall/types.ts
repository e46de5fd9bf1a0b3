export interface UninstallOptions {
  confirmed?: boolean | undefined;
  /** Also when that loses unpublished work. */
  force?: boolean | undefined;
}

export interface UninstallResult {
  /** Files and folders by their paths from this checkout, refs by their full names. */
  removed: { kind: 'hook' | 'merge-driver' | 'export' | 'page' | 'ignore-rules' | 'ref' | 'folder'; name: string }[];
  /** What belongs to the team or to the user, with the way to take it out. */
  left: { name: string; hint: string }[];
}

export type Removed = UninstallResult['removed'][number];
export type Left = UninstallResult['left'][number];
