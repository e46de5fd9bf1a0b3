import { defineCommand } from '../../command.js';
import { LISTING_OPTIONS, type ListingOptions, runListing } from '../../issue-listing.js';

export default defineCommand<[], ListingOptions>({
  summary: 'List the issues that wait, and for what',
  details: 'The blockers of an ancestor count too, as do those behind a gate that was approved early.',
  options: LISTING_OPTIONS,
  isPaged: true,
  run: (cli, _, options) =>
    runListing(cli, {
      view: 'blocked',
      whenEmpty: 'Nothing is blocked.',
      toJson: ({ record, waits_for: blockers }) => (options.fields ? record : { ...record, waits_for: blockers }),
      ...options,
    }),
});
