export { checkStatement } from '../../sql/statement.js';
