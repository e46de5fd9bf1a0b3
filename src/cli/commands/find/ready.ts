import { defineCommand } from '../../command.js';
import { LISTING_OPTIONS, type ListingOptions, runListing } from '../../issue-listing.js';

export default defineCommand<[], ListingOptions>({
  summary: 'List what you could start now, best first',
  details:
    "An issue is ready if it is open, not another's and not deferred, has no open child, and neither it nor an ancestor waits for anything. Your own come first.",
  options: LISTING_OPTIONS,
  examples: ['sl ready', 'sl ready -t bug -n 5'],
  isPaged: true,
  run: (cli, _, options) =>
    runListing(cli, {
      view: 'ready',
      whenEmpty: 'Nothing is ready. `sl blocked` shows what waits, and `sl list` all that is open.',
      ...options,
    }),
});
