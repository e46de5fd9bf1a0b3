import { defineCommand } from '../../command.js';
import { LISTING_OPTIONS, type ListingOptions, runListing } from '../../issue-listing.js';
import { STATUS_OPTIONS } from '../../issue-options.js';

export default defineCommand<[string[]], ListingOptions>({
  summary: 'Find issues by their words, comments included',
  details: 'It shows the 50 best that hold every word, closed ones too.',
  args: [['<words...>', 'what to look for, in any letter case, with or without accents']],
  options: [...STATUS_OPTIONS, ...LISTING_OPTIONS],
  examples: ['sl search login timeout', 'sl search cafe -s open'],
  isPaged: true,
  run: (cli, [words], options) =>
    runListing(cli, {
      view: 'search',
      words: words.join(' '),
      whenEmpty: 'No issues found.',
      toJson: ({ record, match }) => (match && !options.fields && !options.full ? { ...record, match } : record),
      ...options,
    }),
});
