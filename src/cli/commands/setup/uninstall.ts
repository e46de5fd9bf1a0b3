import { groupBy } from '../../../../merge/multimap.js';
import type { ResultOf } from '../../../api/call.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';
import { askToConfirm } from '../../terminal/prompt.js';
import { escapeLine, indent, lines } from '../../terminal/text.js';
import { wrap } from '../../terminal/wrap.js';

type Result = ResultOf<'uninstall'>;

export default defineCommand<[], { yes?: boolean; force?: boolean }>({
  summary: 'Take the ledger out of this clone',
  details:
    "It removes the hooks, the merge driver, the untracked exports, the ledger's local branches and this clone's settings. It refuses while anything is unpublished. The remote and the files that git tracks stay as they are.",
  options: [
    ['-y, --yes', 'do not ask'],
    ['-f, --force', 'although unpublished work is lost'],
  ],
  async run(cli, _, { yes, force }) {
    const result = await cli.call('uninstall', { confirmed: yes, force }).catch(async (error: unknown) => {
      await askToConfirm(cli, error, force ? 'Unpublished work is lost too. Go on?' : undefined);
      return cli.call('uninstall', { confirmed: true, force });
    });
    return { json: result, text: () => wrap(render(result)) };
  },
});

function render({ removed, left }: Result): string {
  const groups = [...groupBy(left, ({ hint }) => hint)].flatMap(([hint, items]) => [
    ...items.map(({ name }) => indent(escapeLine(name))),
    indent(named(hint), '    '),
  ]);
  return lines(
    removed.length === 0
      ? 'There is nothing to remove from this clone.'
      : named('Uninstalled from this clone. No remote was changed. `sl init` sets it up again.'),
    left.length > 0 && 'Left in place:',
    groups,
  );
}
