import { groupBy } from '../../../../merge/multimap.js';
import type { Diagnosis, Finding } from '../../../setup/doctor/types.js';
import { named } from '../../../text/name-in-hints.js';
import { defineCommand } from '../../command.js';
import { thisProgram } from '../../options.js';
import { atMost, counted, escapeBlock, indent, lines, style } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';

const MOST_OF_A_KIND = 30;
const MARGIN = ' '.repeat(16);
const MARKS = {
  ok: style.green('ok   '),
  note: style.yellow('note '),
  fault: style.red('fault'),
  fixed: style.green('fixed'),
};

export default defineCommand<[], { fix?: boolean; offline?: boolean }>({
  summary: 'Check this clone, and say how to mend it',
  details:
    'It checks the objects in git, the worktree, refs, locks, hooks, remote, settings and data, and says what the ledger takes on disk. It exits 1 on a fault, and names the remedy for each.',
  options: [
    ['--fix', 'mend what can be mended, and pack the ledger; it never pushes'],
    ['--offline', 'leave the remote out'],
  ],
  async run(cli, _, options) {
    const { ok, findings } = await cli.call('doctor', options, { program: thisProgram() });
    const diagnosis = {
      ok,
      findings: findings.map((finding) => ({ ...finding, remedy: finding.remedy && named(finding.remedy) })),
    };
    return { json: diagnosis, text: () => render(diagnosis), exitCode: ok ? 0 : 1 };
  },
});

function render({ findings }: Diagnosis): string {
  const kinds = [...groupBy(findings, ({ check }) => check).values()];
  const faults = findings.filter(({ level }) => level === 'fault').length;
  const line = ({ level, check, message, remedy }: Finding): string => {
    const body = lines(underMargin(message), remedy && style.dim(underMargin(remedy)));
    return `${MARKS[level]} ${check.padEnd(9)} ${body.trimStart()}`;
  };
  return lines(
    kinds.flatMap((kind) => atMost(MOST_OF_A_KIND, kind, line, (rest) => `${rest}; --json lists them all`)),
    faults === 0 ? 'No faults.' : `${counted(faults, 'fault')}.`,
  );
}

/** A line that is indented already is one to copy, such as a hook's, and stays whole. */
function underMargin(text: string): string {
  const rows = escapeBlock(text).split('\n');
  return lines(rows.map((row) => (row.startsWith(' ') ? MARGIN + row : wrapOnTerminal(indent(row, MARGIN)))));
}
