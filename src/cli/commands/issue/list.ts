import { defineCommand } from '../../command.js';
import { DRAWING_OPTIONS, type ListingOptions, runDrawable, SHAPE_OPTIONS, wholeRequest } from '../../issue-listing.js';
import { FILTER_OPTIONS } from '../../issue-options.js';
import { AS_OF } from '../../options.js';

export default defineCommand<[], ListingOptions>({
  summary: 'List issues, closed ones too',
  details: 'On a branch named like 010-login it lists that spec; elsewhere, all of them.',
  options: [...FILTER_OPTIONS, ...SHAPE_OPTIONS, AS_OF, ...DRAWING_OPTIONS],
  examples: ['sl issue list --status open --tree', 'sl issue list --graph --format mermaid'],
  isPaged: true,
  run: (cli, _, options) =>
    runDrawable(cli, wholeRequest('stored', options), options, { whenEmpty: 'No issues found.' }),
});
