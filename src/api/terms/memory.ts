export { DEFAULT_BUDGET } from '../../memory/context.js';
export type { MirrorReport } from '../../bridges/supabase/types.js';
