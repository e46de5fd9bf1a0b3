export { WAYS_OUT } from '../../../sync/guards/rewrite.js';
export { namePlace } from '../../../sync/guards/secret-finds.js';
export { RECOVERY_MODES } from '../../../sync/guards/types.js';
export { describeDrop } from '../../../sync/recovery/precautions.js';
