export { WAYS_OUT } from '../../../sync/guards/rewrite.js';
export { RECOVERY_MODES } from '../../../sync/guards/types.js';
export { describeDrop } from '../../../sync/recovery/precautions.js';
