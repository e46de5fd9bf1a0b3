import type { LedgerError } from '../../../merge/error.js';
import type { ChangeKind, RecordSummary, UnseenValues } from '../../../sync/records/types.js';
import { ISSUES } from '../../model/layout.js';
import { named } from '../../text/name-in-hints.js';
import { atMost, counted, escapeLine, indent, lines } from '../terminal/text.js';

const MOST_LISTED = 10;
const LOSSES: Record<ChangeKind, string> = {
  added: 'deleted here, back there',
  modified: 'lacks edits there',
  deleted: 'gone there',
};

/** The stop after a force-push or a deleted branch, for people. Any other error stays as it is. */
export function explainRewrite({ code, message, hint, details }: LedgerError): { message: string; hint: string } {
  // A stop that names its own way out is not explained again.
  const recover = /`(sl recover(?: --remote \S+)?)`/.exec(hint)?.[1];
  if (code !== 'REMOTE_REWRITTEN' || !Array.isArray(details.records) || !recover) return { message, hint };
  const records = details.records as RecordSummary[];
  const [cause = ''] = message.split(/(?<=\.) /);
  const onPurpose = cause.endsWith('was deleted.')
    ? ['If the team has moved to another branch, follow it:', '  sl config set sync.branch NAME']
    : ['If it was meant, say to remove a secret, accept it and keep your new work:', `  ${recover} --accept-rewrite`];
  return {
    message:
      records.length === 0
        ? cause
        : lines(`${cause} It has lost what you had synced of these:`, indent(lines(lossLines(records)))),
    hint: lines(
      'Nothing was changed here. If it was an accident, put everything back:',
      `  ${recover} --merge`,
      onPurpose,
      `\`${recover}\` shows every way out, and what each would drop.`,
    ),
  };
}

export function unseenLines(unseen: readonly UnseenValues[]): string[] {
  if (unseen.length === 0) return [];
  const describe = ({ id, fields }: UnseenValues): string => escapeLine(`  ${id}  ${fields.join(', ')}`);
  return [
    'A rewrite of the remote replaced values of yours, perhaps unseen:',
    ...atMost(MOST_LISTED, unseen, describe, (rest) => `  ${rest}; --json has them all`),
    named('`sl recover --merge` brings yours back as conflicts, with the old history.'),
    named('`sl recover --accept-rewrite` lets theirs stand.'),
  ];
}

/** The ledger's own rows, such as stored conflicts, have ids that tell a person nothing. They are only counted. */
export function lossLines(records: readonly RecordSummary[], most = MOST_LISTED): string[] {
  const shown = records.filter(({ table }) => !table.startsWith('ledger/')).slice(0, most);
  const rest = records.length - shown.length;
  const describe = ({ table, id, title, change }: RecordSummary): string =>
    escapeLine(`${table === ISSUES ? id : table}  ${title || (table === ISSUES ? '' : id)}  (${LOSSES[change]})`);
  const others =
    shown.length > 0
      ? `and ${counted(rest, 'other record')}`
      : `${counted(rest, 'record')} that the ledger keeps for itself`;
  return [...shown.map(describe), ...(rest > 0 ? [others] : [])];
}
