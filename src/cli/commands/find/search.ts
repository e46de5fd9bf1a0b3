import { defineCommand } from '../../command.js';
import {
  ALL_SPECS,
  DAILY_LISTING_OPTIONS,
  dailyRequest,
  type ListingOptions,
  runListing,
} from '../../issue-listing.js';
import { STATUS_OPTIONS } from '../../issue-options.js';
import { AS_OF } from '../../options.js';

export default defineCommand<[string[]], ListingOptions>({
  summary: 'Find issues by their words, comments included',
  details: 'It shows the 50 best that hold every word, closed ones too.',
  args: [['<words...>', 'what to look for, in any letter case, with or without accents']],
  options: [...STATUS_OPTIONS, ...DAILY_LISTING_OPTIONS, ALL_SPECS, AS_OF],
  examples: ['sl search login timeout', 'sl search cafe -s open'],
  isPaged: true,
  run: (cli, [words], options) =>
    runListing(
      cli,
      { ...dailyRequest('search', options), words: words.join(' ') },
      {
        whenEmpty: 'No issues found.',
        toJson: ({ record, match }) => (match && !options.fields && !options.full ? { ...record, match } : record),
      },
    ),
});
