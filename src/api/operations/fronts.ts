export const FRONTS_OPERATIONS = {};
