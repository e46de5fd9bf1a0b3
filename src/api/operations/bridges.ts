export const BRIDGES_OPERATIONS = {};
