import { describeBadLine } from '../../../../merge/codec/table-file.js';
import type { RepairedFile } from '../../../../sync/ledger/types.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';
import { counted, escapeLine, lines } from '../../terminal/text.js';
import { section } from '../../views/records.js';

export default defineCommand<[], { spec?: string }>({
  summary: 'Mend the exports that have bad lines or conflict markers',
  details: 'It keeps a backup, recovers every readable record, and reports the rest.',
  options: [['--spec <name>', "only this spec's file (default: every export)"]],
  run: (cli, _, { spec }) =>
    cli.report('issues.repair', { spec }, (files) => lines(files.map(render)) || 'Nothing needs repair.'),
});

function render({ file, backup, recovered, kept_from_ledger: kept, conflicts, skipped }: RepairedFile): string {
  return lines(
    `Repaired ${escapeLine(file)}: ${counted(recovered, 'record')} recovered. The original is in ${escapeLine(backup)}.`,
    section('Lines beyond repair', skipped, (bad) => escapeLine(describeBadLine(file, bad))),
    section("Missing from the file, so the ledger's version stays", kept, escapeLine),
    conflicts > 0 && named(`${counted(conflicts, 'conflict')} between the marked sides. Run \`sl conflicts list\`.`),
  );
}
