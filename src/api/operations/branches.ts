export const BRANCHES_OPERATIONS = {};
