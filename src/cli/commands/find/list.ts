import { defineCommand } from '../../command.js';
import { DRAWING_OPTIONS, LISTING_OPTIONS, type ListingOptions, runListing } from '../../issue-listing.js';
import { STATUS_OPTIONS } from '../../issue-options.js';

export default defineCommand<[], ListingOptions>({
  summary: 'List the issues that are not closed, by priority',
  details: 'It shows 50, from all specs. A filter that is repeated, or given as a,b, means any of them.',
  options: [['--all', 'closed issues too'], ...STATUS_OPTIONS, ...LISTING_OPTIONS, ...DRAWING_OPTIONS],
  examples: [
    'sl list --mine',
    'sl list -t bug -p 0,1 --sort updated',
    'sl list --closed --since 1w',
    'sl list --json --fields id,title,labels',
  ],
  isPaged: true,
  run: (cli, _, options) =>
    runListing(cli, {
      view: 'list',
      whenEmpty:
        options.all || options.closed || options.status
          ? 'No issues found.'
          : 'No open issues found. `--all` lists closed ones too.',
      ...options,
    }),
});
