import { defineCommand } from '../../../command.js';

export default defineCommand<[], { all?: boolean }>({
  summary: 'List the conflicts that nobody has reviewed',
  details: 'Each shows who wrote which value. "Ours" is the side of the clone that did the merge, on every clone.',
  options: [['--all', 'the resolved ones too']],
  isPaged: true,
  async run(cli, _, options) {
    const reviews = await cli.call('conflicts.review', options);
    return {
      json: reviews.map(({ conflict }) => conflict),
      text: async () => (await import('../../../views/conflict-review.js')).renderReviews(reviews),
    };
  },
});
