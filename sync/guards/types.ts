export const RECOVERY_MODES = ['merge', 'accept-rewrite', 'reset-to-remote', 'force-push'] as const;
export type RecoveryMode = (typeof RECOVERY_MODES)[number];

export const WAYS_OUT: Record<RecoveryMode, string> = {
  merge: 'keeps everything from both sides',
  'accept-rewrite': 'takes the remote as it is now, plus your unpublished changes',
  'reset-to-remote': 'takes exactly the remote',
  'force-push': 'makes the remote exactly yours',
};
