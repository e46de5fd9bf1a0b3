export type { PourResult } from '../../formulas/types.js';
