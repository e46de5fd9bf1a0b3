export const AGENTS_OPERATIONS = {};
