import { defineCommand } from '../../command.js';
import { type ListingOptions, runListing, SHAPE_OPTIONS, wholeRequest } from '../../issue-listing.js';
import { OPEN_FILTER_OPTIONS } from '../../issue-options.js';

export default defineCommand<[], ListingOptions>({
  summary: 'List the issues that wait, each with its open blockers',
  options: [...OPEN_FILTER_OPTIONS, ...SHAPE_OPTIONS],
  isPaged: true,
  run: (cli, _, options) =>
    runListing(cli, wholeRequest('directly-blocked', options), {
      whenEmpty: 'Nothing is blocked.',
      toJson: ({ record, waits_for: blockers }) => ({ issue: record, blocked_by: blockers }),
    }),
});
