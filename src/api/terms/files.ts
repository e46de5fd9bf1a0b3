export { describeBadLine } from '../../../merge/codec/table-file.js';
export { EXPORT_FORMATS } from '../../issues/export.js';
