// The web page bundles this file, so it must reach nothing of Node's.
export { dependenciesOf, epicsById, longestChain, progressOfEpics, tallyOverTime } from '../../issues/board/plan.js';
export type { EpicProgress, Tally } from '../../issues/board/plan.js';
export type { Board, Card, Stage } from '../../issues/board/types.js';
export { ISSUE_TYPES, LINK_TYPES, STATUSES } from '../../model/issue-types.js';
