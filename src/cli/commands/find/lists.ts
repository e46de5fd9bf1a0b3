import { defineCommand } from '../../command.js';
import { DRAWING_OPTIONS, LISTING_OPTIONS, type ListingOptions, runListing } from '../../issue-listing.js';
import { STATUS_OPTIONS } from '../../issue-options.js';

export const readyCommand = defineCommand<[], ListingOptions>({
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

export const listCommand = defineCommand<[], ListingOptions>({
  summary: 'List the issues that are not closed, by priority',
  details: 'It shows 50, from all specs. A filter that is repeated, or given as a,b, means any of them.',
  options: [['--all', 'closed issues too'], ...STATUS_OPTIONS, ...LISTING_OPTIONS, ...DRAWING_OPTIONS],
  examples: [
    'sl list --mine',
    'sl list -t bug -p 0,1 --sort updated',
    'sl list --closed-since 1w',
    'sl list -q --overdue --where team=deck | sl update - -p 0',
    'sl list --json --fields id,title,labels',
  ],
  isPaged: true,
  run: (cli, _, options) =>
    runListing(cli, {
      view: 'list',
      whenEmpty:
        options.all || options.closed || options.closedSince || options.status || options.overdue || options.inReview
          ? 'No issues found.'
          : 'No open issues found. `--all` lists closed ones too.',
      ...options,
    }),
});

export const searchCommand = defineCommand<[string[]], ListingOptions>({
  summary: 'Find issues by their words, comments included',
  details: 'It shows the 50 best that hold every word, closed ones too.',
  args: [['<words...>', 'what to look for, in any letter case, with or without accents']],
  options: [...STATUS_OPTIONS, ...LISTING_OPTIONS],
  examples: ['sl search login timeout', 'sl search cafe -s open'],
  isPaged: true,
  async run(cli, [words], options) {
    const found = await runListing(cli, {
      view: 'search',
      words: words.join(' '),
      whenEmpty: 'No issues found.',
      toJson: ({ record, match }) => (match && !options.fields && !options.full ? { ...record, match } : record),
      ...options,
    });
    return (await import('./lessons-found.js')).withLessonsFound(cli, found, words, options);
  },
});

export const blockedCommand = defineCommand<[], ListingOptions>({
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
