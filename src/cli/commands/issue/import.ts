import { ORPHAN_HANDLINGS } from '../../../api/terms/basics.js';
import { parseChoice } from '../../../text/input.js';
import { parseRecords } from '../../../text/records-input.js';
import { toRecords } from '../../../api/records.js';
import { defineCommand } from '../../command.js';
import { readInput } from '../../stdin.js';

export default defineCommand<
  [string | undefined],
  { input?: string; skipExisting?: boolean; orphanHandling?: string; spec?: string }
>({
  summary: 'Create and update issues from JSONL or a JSON array, all or nothing',
  details:
    "A record with only some fields changes those. One that is older than the ledger's, or was deleted since, is skipped.",
  args: [['[file]', 'the same as --input']],
  options: [
    ['-i, --input <file>', 'default: standard input'],
    ['--skip-existing', 'leave the issues that exist as they are'],
    ['--orphan-handling <how>', `when a parent is missing: ${ORPHAN_HANDLINGS.join(', ')}`],
    ['--spec <name>', 'for records that name no spec'],
  ],
  async run(cli, [file], { input = file, orphanHandling, ...options }) {
    const handling =
      orphanHandling === undefined ? undefined : parseChoice('--orphan-handling', orphanHandling, ORPHAN_HANDLINGS);
    const result = await cli.call('issues.import', {
      ...options,
      ...toRecords(parseRecords(await readInput(input))),
      orphanHandling: handling,
    });
    return {
      json: result,
      text: () => `Imported: ${result.created} created, ${result.updated} updated, ${result.skipped} skipped.`,
    };
  },
});
