// The one notice for each file, about the lines that may have been misread.
import { textOf } from '../../merge/codec/json.js';
import { sameValue } from '../../merge/equality.js';
import { closingFields } from '../../merge/fields/closing.js';
import { contrast } from '../records/conflicts/contrast.js';
import { FILE_FIELD, valueIn } from '../records/known-lines.js';
import { deletionOf } from '../records/tombstones.js';
import { nameSome } from '../records/tree-diff.js';
import type { Head, Tree } from '../records/tree.js';
import type { Notice } from '../records/types.js';
import type { Store } from '../store/store.js';
import { backUp } from './backup.js';
import type { Judgement } from './judge-lines.js';
import type { LedgerHistory } from './ledger-history.js';
import type { ExportToRead } from './outside-lines.js';

/** A value that was taken in or set aside, and whose line may have been misread. */
interface Doubt {
  id: string;
  text: string;
  /** How to take the other value. */
  hint: string;
  /** The line has a value that the ledger does not get. */
  isSetAside: boolean;
}

export type Warning = Omit<Notice, 'level'>;

export interface TakeIn {
  store: Store;
  /** The ledger before the take-in, and after it. */
  head: Head;
  tree: Tree;
  past: LedgerHistory;
  /** False for a preview, which writes no backup. */
  mayWrite: boolean;
}

const MOST_DESCRIBED = 10;

export function oldCopyNotice(takeIn: TakeIn, file: ExportToRead, judgements: readonly Judgement[]): Warning[] {
  const doubts = judgements.flatMap((judgement) => doubtsOf(takeIn, judgement));
  const [first] = doubts;
  if (!first) return [];
  const described = doubts.slice(0, MOST_DESCRIBED);
  const others = [...new Set(doubts.slice(MOST_DESCRIBED).map(({ id }) => id))];
  const needsBackup = takeIn.mayWrite && file.tracked !== 'clean' && doubts.some(({ isSetAside }) => isSetAside);
  const lines = [
    `${file.shownAs} may come from an old copy:`,
    ...described.map(({ text }) => `  ${text}`),
    ...(others.length > 0 ? [`  Also in ${nameSome(others)}`] : []),
    ...(needsBackup ? [`A backup is in ${backUp(takeIn.store.repo, file.path, file.bytes)}.`] : []),
  ];
  return [{ message: lines.join('\n'), hint: first.hint }];
}

function doubtsOf({ store, head, tree }: TakeIn, { found, before, told = [], isRefused }: Judgement): Doubt[] {
  const { file, line } = found;
  const { id, value } = line.row;
  const { schema, dataBranch } = store;
  const name = schema.nameInCommand(file.table, id);
  if (isRefused) {
    const [fate, command] = deletionOf(tree, file.table, value)
      ? ['stays deleted', `sl restore ${name}`]
      : [`is not on ${dataBranch}, and was left out`, schema.addCommand(file.table)];
    return [{ id, text: `${id} ${fate}`, hint: `\`${command}\` brings it in.`, isSetAside: true }];
  }
  if (!before) return [];
  const [state = '', ...companions] = closingFields(tree.define(file.table).closing);
  const fields = told.filter((field) => !(told.includes(state) && companions.includes(field)));
  // Mending links may have changed the record again, after its line was merged.
  const final = tree.find(file.table, id, line.path) ?? before;
  return fields.map((field) => {
    const [typed, was, stands] = [line, before, final].map((version) => valueIn(version, field));
    const isSetAside = sameValue(stands, was);
    const other = isSetAside ? typed : was;
    const [shown, shownOther] =
      field === FILE_FIELD ? [stands, other].map(textOf) : [contrast(stands, other), contrast(other, stands)];
    const outcome = isSetAside ? `stays ${shown}, not ${shownOther}` : `is now ${shown}, was ${shownOther}`;
    const command = schema.setCommand(file.table, id, field, { from: stands, to: other });
    const restore = isSetAside
      ? `\`sl restore ${name} --from REV\` takes an earlier version of the whole record, which \`sl log ${name}\` lists.`
      : `\`sl restore ${name} --from ${head.commit?.slice(0, 8)}\` puts the whole record back as it was.`;
    const hint = command === undefined ? restore : `\`${command}\` takes the other value.`;
    return { id, text: `${id} ${field === FILE_FIELD ? 'file' : field} ${outcome}`, hint, isSetAside };
  });
}
