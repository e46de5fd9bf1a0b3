import { defineCommand } from '../../command.js';
import {
  ALL_SPECS,
  DAILY_LISTING_OPTIONS,
  dailyRequest,
  type ListingOptions,
  runListing,
} from '../../issue-listing.js';
import { AS_OF } from '../../options.js';

export default defineCommand<[], ListingOptions>({
  summary: 'List what you could start now, best first',
  details:
    "An issue is ready if it is open, not another's and not deferred, has no open child, and neither it nor an ancestor waits for anything. Your own come first.",
  options: [...DAILY_LISTING_OPTIONS, ALL_SPECS, AS_OF],
  examples: ['sl ready', 'sl ready -t bug -n 5'],
  isPaged: true,
  run: (cli, _, options) =>
    runListing(cli, dailyRequest('ready', options), {
      whenEmpty: 'Nothing is ready. `sl blocked` shows what waits, and `sl list` all that is open.',
    }),
});
