export const RECOVERY_MODES = ['merge', 'accept-rewrite', 'reset-to-remote', 'force-push'] as const;
export type RecoveryMode = (typeof RECOVERY_MODES)[number];
