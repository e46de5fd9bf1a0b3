/** What texts tell people and agents to type. */
export const PROGRAM_NAME = 'sl';

/** The package installs this name too. It is ours on every machine, whereas `sl` may be another program. */
export const LONG_PROGRAM_NAME = 'specledger-sync';
