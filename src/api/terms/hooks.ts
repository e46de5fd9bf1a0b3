export { VETO_CODE, VETO_VARIABLE } from '../../../hooks/script.js';
export { HOOKS } from '../../../hooks/types.js';
