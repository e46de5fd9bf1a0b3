import { type CommandSpec, defineCommand } from '../../command.js';
import {
  DAILY_SCOPE_OPTIONS,
  type FilterOptions,
  SCOPE_OPTIONS,
  toDailyFilter,
  toFilter,
} from '../../issue-options.js';
import { confirm } from '../../views/records.js';

export default claimCommand({ isShortVerb: false });

/** `sl claim` picks from all specs, where `sl issue claim` keeps to the branch's. */
export function claimCommand({ isShortVerb }: { isShortVerb: boolean }): CommandSpec {
  return defineCommand<[string | undefined], FilterOptions>({
    summary: 'Take an issue, so that nobody else does',
    details: 'It publishes at once. Of any number of clones that race for an issue, exactly one gets exit 0.',
    args: [['[id]', 'default: the best ready issue, your own first, but no human step or gate']],
    options: isShortVerb ? DAILY_SCOPE_OPTIONS : SCOPE_OPTIONS,
    async run(cli, [id], options) {
      const issue = await cli.call('issues.claim', { ...(isShortVerb ? toDailyFilter : toFilter)(options), id });
      return { json: issue, text: () => confirm('Claimed', [issue]) };
    },
  });
}
