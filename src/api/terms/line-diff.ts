export { diffLines } from '../../../merge/fields/line-diff.js';
