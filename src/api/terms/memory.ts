export { DEFAULT_BUDGET } from '../../memory/context.js';
