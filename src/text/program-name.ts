import { programName } from './name-in-hints.js';

export { LONG_PROGRAM_NAME } from './name-in-hints.js';

/** What texts tell people and agents to type. Loading this file searches the PATH; `named` puts that off. */
export const PROGRAM_NAME = programName();
