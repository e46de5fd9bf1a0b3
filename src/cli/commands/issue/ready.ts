import { defineCommand } from '../../command.js';
import { type ListingOptions, runListing, SHAPE_OPTIONS, wholeRequest } from '../../issue-listing.js';
import { OPEN_FILTER_OPTIONS } from '../../issue-options.js';

export default defineCommand<[], ListingOptions>({
  summary: 'List the issues that nothing blocks, best first',
  details: 'Deferred issues are left out. `sl ready` also counts ancestors, children, gates and claims.',
  options: [...OPEN_FILTER_OPTIONS, ...SHAPE_OPTIONS],
  isPaged: true,
  run: (cli, _, options) =>
    runListing(cli, wholeRequest('unblocked', options), {
      whenEmpty: 'Nothing is ready. `sl issue blocked` shows what waits.',
      toJson: ({ record }) => ({ issue: record }),
    }),
});
