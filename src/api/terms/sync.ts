export { hasNews, reportOf } from '../../../sync/exchange/report.js';
export { CONFLICTS_HINT, hintForConflicts } from '../../project/sync-notices.js';
