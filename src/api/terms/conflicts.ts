export { editedFields } from '../../../merge/equality.js';
export { otherSide } from '../../../merge/fields/context.js';
export { standingSide } from '../../../sync/records/conflict-values.js';
