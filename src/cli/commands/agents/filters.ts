import { LIMIT } from '../../options.js';
import type { OptionSpec } from '../../command.js';

export const TAG_FILTER: OptionSpec = ['--tag <tag>', 'only with this tag', 'union'];

export const ENTRY_FILTERS: OptionSpec[] = [
  ['--branch <name>', 'only those learned on this branch', 'union'],
  ['--status <status>', 'promoted, observed or superseded', 'union'],
  TAG_FILTER,
  LIMIT,
];
