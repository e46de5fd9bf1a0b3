import type { RecordDiff } from '../../../../sync/records/types.js';
import { defineCommand } from '../../command.js';
import { escapeLine, lines, style } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';
import { renderChange } from '../../views/changes.js';
import { recordLine } from '../../views/records.js';

export default defineCommand<[string | undefined, string | undefined, string | undefined], { stat?: boolean }>({
  summary: 'Compare two states by record and field',
  details: 'With no revision: what a sync would publish. A revision is a commit, HEAD~n, a tag or a date.',
  args: [
    ['[from]', 'the earlier revision, or a range A..B'],
    ['[to]', 'default: now'],
    ['[id]', 'only this record; the revisions may be left out'],
  ],
  options: [['--stat', 'one line for each record']],
  isPaged: true,
  examples: ['sl diff', 'sl diff SL-3f9a1c', 'sl diff HEAD~3..HEAD --stat', 'sl diff 1w SL-3f9a1c'],
  async run(cli, [from, to, id], { stat }) {
    const changes = await cli.call('history.diff', { from, to, id });
    const total = (kind: string): string => `${changes.filter(({ change }) => change === kind).length} ${kind}`;
    const brief = (change: RecordDiff): string => {
      const fields =
        change.change === 'modified' ? Object.keys(change.fields).filter((field) => field !== 'updated_at') : [];
      return recordLine(change) + (fields.length > 0 ? style.dim(escapeLine(`  (${fields.join(', ')})`)) : '');
    };
    const text = (): string => {
      if (changes.length === 0) return from === undefined ? 'Nothing to publish.' : 'No differences.';
      return stat
        ? lines(changes.map(brief), ['added', 'modified', 'deleted'].map(total).join(', '))
        : lines(changes.map((change) => renderChange(change)));
    };
    return { json: changes, text: () => wrapOnTerminal(text()) };
  },
});
