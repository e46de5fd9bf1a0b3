import type { OptionSpec } from './command.js';

export const INTERVAL: OptionSpec = ['--interval <seconds>', 'how often to sync while waiting (default: 5)', 'seconds'];
export const WAIT_OPTIONS: readonly OptionSpec[] = [
  INTERVAL,
  ['--timeout <span>', 'give up after a span such as 30m, with exit 1 and TIMED_OUT'],
];
