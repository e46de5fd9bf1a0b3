export interface DigestOptions {
  /** A date, a span, a tag or a commit. Default: the start of yesterday. */
  since?: string | undefined;
  /** Default: all. */
  spec?: string | string[] | undefined;
}

export interface DigestItem {
  id: string;
  title: string;
  /** `null` if it happened in another tracker, and the record names nobody. */
  by: string | null;
  at: string;
}

export type DigestKind = 'closed' | 'started' | 'created' | 'in_review' | 'asked';

/** Each list is oldest first. */
export type Digest = Record<DigestKind, DigestItem[]>;
