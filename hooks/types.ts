export const HOOKS = ['pre-push', 'post-merge', 'post-rewrite', 'post-checkout'] as const;
export type HookName = (typeof HOOKS)[number];

export interface HookStatus {
  hook: HookName;
  /** `outdated`: ours, but from another copy or version. `manual`: not ours to edit, and git does not reach us yet. */
  state: 'installed' | 'outdated' | 'missing' | 'manual';
  path: string;
  /** Whether an earlier hook of the user's runs first. */
  chained: boolean;
  /** For `manual`: what to add, and where. */
  instructions?: string;
}

export interface HooksStatus {
  folder: string;
  manager: 'husky' | 'lefthook' | 'pre-commit' | 'tracked' | null;
  hooks: HookStatus[];
  merge_driver: boolean;
}

/** How a hook starts this very program, whatever `sl` is on the PATH. */
export interface Program {
  node: string;
  script: string;
}
