export { pause } from '../../../sync/disk/files.js';
export { isTerminal } from '../../../sync/disk/terminal.js';
