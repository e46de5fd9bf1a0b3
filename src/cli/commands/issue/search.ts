import { defineCommand } from '../../command.js';
import { type ListingOptions, runListing, SHAPE_OPTIONS, wholeRequest } from '../../issue-listing.js';
import { FILTER_OPTIONS } from '../../issue-options.js';

export default defineCommand<[string[]], ListingOptions>({
  summary: 'Find the issues that hold every word, in all specs, best match first',
  args: [['<words...>', 'what to look for, in any letter case, with or without accents']],
  options: [...FILTER_OPTIONS, ...SHAPE_OPTIONS],
  isPaged: true,
  run: (cli, [words], options) =>
    runListing(cli, { ...wholeRequest('search', options), words: words.join(' ') }, { whenEmpty: 'No issues found.' }),
});
