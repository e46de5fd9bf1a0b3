import { isTerminal } from '../../../../sync/disk/terminal.js';
import { namePlace } from '../../../../sync/guards/secret-finds.js';
import type { PurgeResult } from '../../../../sync/recovery/purge/types.js';
import { decodeInput } from '../../../text/input.js';
import { named } from '../../../text/name-in-hints.js';
import type { Cli } from '../../cli.js';
import { defineCommand } from '../../command.js';
import { readInput } from '../../stdin.js';
import { askHidden } from '../../terminal/hidden-prompt.js';
import { askToConfirm } from '../../terminal/prompt.js';
import { atMost, counted, escapeLine, indent, lines, style } from '../../terminal/text.js';
import { wrapOnTerminal } from '../../terminal/wrap.js';

type Options = Partial<Record<'found' | 'dryRun' | 'yes', boolean>>;

const MOST_PLACES_SHOWN = 20;
const LOG_INTERVAL = 3000;

export default defineCommand<[], Options>({
  summary: "Remove a secret from the ledger's history",
  details:
    'The text is read from standard input or a hidden prompt, so that no shell history has it. It becomes [purged] in every commit and data branch, here and on the remotes. Teammates follow when they sync.',
  options: [
    ['--found', 'purge what stopped a sync, and read no text'],
    ['--dry-run', 'say where the text is, and change nothing'],
    ['-y, --yes', 'do not ask'],
  ],
  examples: ['sl purge', 'sl purge --found', 'sl purge --yes < secret.txt'],
  async run(cli, _, { found, dryRun, yes }) {
    const input = { text: found ? undefined : await readSecret(), found, dryRun };
    const run = (confirmed: boolean | undefined): Promise<PurgeResult> =>
      cli.call('purge', { ...input, confirmed }, { onProgress: progressOf(cli) });
    const result = await run(yes).catch(async (error: unknown) => {
      await askToConfirm(cli, error, 'Purge it?');
      return run(true);
    });
    return { json: result, text: () => wrapOnTerminal(render(result, found)) };
  },
});

async function readSecret(): Promise<string> {
  return isTerminal(0) ? askHidden('Text to purge (not shown): ') : decodeInput(await readInput('-'));
}

/** It can take minutes, so a log gets a line now and then. */
function progressOf(cli: Cli): (step: string) => void {
  if (isTerminal(2)) return cli.progress.show;
  let due = Date.now() + LOG_INTERVAL;
  return (step) => {
    if (Date.now() < due) return;
    cli.tell(step);
    due = Date.now() + LOG_INTERVAL;
  };
}

function render({ dry_run, places, commits, published, left }: PurgeResult, isFound = false): string {
  const names = [...new Set(places.map(namePlace))].map(escapeLine);
  const bullets = (items: readonly string[]): string[] => items.map((item) => indent(`- ${named(escapeLine(item))}`));
  if (names.length === 0) {
    const outcome = isFound
      ? named('The check finds no unpublished secret. For a published one, give its text to `sl purge`.')
      : 'That text is nowhere in the ledger. Upper and lower case count, and several lines are one text.';
    return lines(outcome, bullets(left));
  }
  const remotes = published.map(({ remote, branch }) => escapeLine(`${remote}/${branch}`)).join(', ');
  const count = counted(commits, 'commit');
  const where = indent(lines(atMost(MOST_PLACES_SHOWN, names, (name) => name)));
  if (dry_run) {
    const plan = `A purge would rewrite ${count}${remotes ? `, and force-push ${remotes}` : '. No remote is known to have it'}.`;
    return lines(style.bold('The text is in'), where, plan, bullets(left));
  }
  const ifPublished = [
    'The host may still serve the old commits. Ask it to clear its cache.',
    'A clone keeps the text until it syncs with this version or a later one.',
  ];
  return lines(
    style.bold('Purged from'),
    where,
    `Rewrote ${count}${remotes ? `, and replaced ${remotes}` : '. No remote is known to have the text'}.`,
    named('Run `sl sync` next.'),
    '',
    style.bold('What a purge cannot do'),
    bullets([
      'If it is a credential, revoke it.',
      ...(remotes ? ifPublished : []),
      'Code branches and bridged services keep their own copies.',
      ...left,
    ]),
  );
}
