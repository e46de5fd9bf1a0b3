export { hasNews, reportOf } from '../../../sync/exchange/report.js';
export { CONFLICTS_HINT } from '../../project/sync-notices.js';
