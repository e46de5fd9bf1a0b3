// What front ends need from the layers below, one file for each subject. Every command loads this one, so keep it light.
export { fieldOf, isObject, stringifyJson, stringsOf, textOf } from '../../../merge/codec/json.js';
export { limitError, LINE_TOO_LONG, MAX_LINE_BYTES } from '../../../merge/codec/limits.js';
export { hasCode, LedgerError, toLedgerError } from '../../../merge/error.js';
export { STRATEGIES } from '../../../merge/types.js';
export { ORPHAN_HANDLINGS } from '../../config/types.js';
export { ISSUE_TYPES, LINK_TYPES, STATUSES } from '../../model/issue-types.js';
export { ISSUES } from '../../model/layout.js';
