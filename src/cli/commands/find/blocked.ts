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
  summary: 'List the issues that wait, and for what',
  details: 'The blockers of an ancestor count too, as do those behind a gate that was approved early.',
  options: [...DAILY_LISTING_OPTIONS, ALL_SPECS, AS_OF],
  isPaged: true,
  run: (cli, _, options) =>
    runListing(cli, dailyRequest('blocked', options), {
      whenEmpty: 'Nothing is blocked.',
      toJson: ({ record, waits_for: blockers }) => (options.fields ? record : { ...record, waits_for: blockers }),
    }),
});
