import { sameRow } from '../../merge/equality.js';
import { areDistinct } from '../../merge/id-clash.js';
import type { Rename } from '../../merge/types.js';
import { nameSome, summarize } from '../records/tree-diff.js';
import type { Head, Tree } from '../records/tree.js';
import type { Store } from '../store/store.js';
import { backUp } from './backup.js';
import { noticeOfDoubts } from './doubts.js';
import type { Judgement } from './judge-lines.js';
import type { LedgerPast } from './ledger-past.js';
import { missingIds } from './missing-lines.js';
import type { ExportToRead } from './outside-lines.js';
import type { ExportState } from './state.js';
import type { AppliedStep } from './steps.js';

interface TakeIn {
  store: Store;
  state: ExportState;
  /** The ledger before the take-in. */
  head: Head;
  /** The ledger after it. */
  tree: Tree;
  past: LedgerPast;
  files: readonly ExportToRead[];
  judgements: readonly Judgement[];
  renamed: readonly Rename[];
  steps: readonly AppliedStep[];
}

/** Says what a take-in does that its writer may not expect. */
export function reportTakeIn(takeIn: TakeIn): void {
  const { store, state, files, steps } = takeIn;
  const { notify, repo } = store;
  for (const file of files) {
    const judgements = takeIn.judgements.filter(({ found }) => found.file === file);
    const isKept = file.tracked === 'clean' || state.isInMemory;
    const keep = (): string | undefined => (isKept ? undefined : backUp(repo, file.path, file.bytes));
    const doubts = noticeOfDoubts(takeIn, file, judgements, keep);
    if (doubts) notify(doubts);
    if (file.file === file.last) continue;
    reportDuplicates(takeIn, file);
    reportKeptRecords(takeIn, file);
    reportMisplaced(takeIn, file);
    reportUndecodable(takeIn, file, judgements);
  }
  for (const { from, to } of [takeIn, ...steps].flatMap(({ renamed }) => renamed))
    notify({ level: 'warning', message: `Another record has the id ${from}, so the one in the export is now ${to}.` });
  reportDeletions(takeIn);
  const contested = new Set(steps.flatMap(({ conflicts }) => conflicts.flatMap(({ record_id }) => record_id ?? [])));
  if (contested.size > 0)
    notify({
      level: 'warning',
      message: `The exports disagreed with the ledger about ${nameSome([...contested])}. Both versions are stored.`,
      hint: 'Run `sl conflicts list`.',
    });
}

function reportDeletions({ store, steps }: TakeIn): void {
  const deleted = steps.flatMap(({ changes }) => changes.filter(({ after }) => !after).map(summarize));
  const [first] = deleted;
  if (!first) return;
  const message =
    deleted.length === 1
      ? `Deleted ${`${first.id} ${first.title}`.trim()}, since its line was removed from the export.`
      : `Deleted ${nameSome(deleted.map(({ id }) => id))}, since their lines were removed from the exports.`;
  const hint = `\`sl restore ${store.schema.nameInCommand(first.table, first.id)}\` brings it back.`;
  store.notify({ level: 'warning', message, hint });
}

/** A pull may bring a teammate's deletion or move just before the sync does. */
function reportKeptRecords({ store, tree, past }: TakeIn, file: ExportToRead): void {
  const { shownAs, table, path } = file;
  const isOnItsWay = (id: string): boolean =>
    past.fetchedChangesTo(table, id, path).some(({ after }) => after?.path !== path);
  const kept = missingIds(tree, file).filter((id) => !isOnItsWay(id));
  if (kept.length === 0) return;
  store.notify({
    level: 'warning',
    message: `${shownAs} lacks ${nameSome(kept)}. The ledger keeps ${kept.length === 1 ? 'it' : 'them'}, since that may be no deletion.`,
    hint: `To delete one, run \`${store.schema.deleteCommand(table)} ID\`.`,
  });
}

/** A renamed folder looks like this, and its file is about to lose those lines. */
function reportMisplaced({ store, tree }: TakeIn, { table, path, shownAs, file, last, tracked }: ExportToRead): void {
  if (last ?? tracked) return;
  const misplaced = [...file.rows.values()].flatMap((row) => {
    const placed = tree.find(table, row.id, path);
    return placed && placed.path !== path && !areDistinct(tree.define(table), placed.row, row) ? placed : [];
  });
  const [first] = misplaced;
  if (!first) return;
  const more = misplaced.length > 1 ? ` and ${misplaced.length - 1} more` : '';
  store.notify({
    level: 'warning',
    message: `${shownAs} holds ${first.row.id}${more}, which the ledger keeps in ${store.schema.exportPath(first.path)}. A copied or renamed file moves nothing.`,
    hint: 'To move an issue, run `sl issue update ID --spec NAME`.',
  });
}

/** Only rows that were taken in are looked at, so that no command parses more for it, and a branch switch is quiet. */
function reportUndecodable({ store }: TakeIn, read: ExportToRead, judgements: readonly Judgement[]): void {
  const { table, file, shownAs } = read;
  const taken = new Set(judgements.flatMap(({ after }) => after?.row.id ?? []));
  const rows = [...taken].flatMap((id) => file.rows.get(id) ?? []);
  const ids = rows.filter((row) => store.schema.isDroppedByOthers(table, row)).map(({ id }) => id);
  if (ids.length === 0) return;
  store.notify({
    level: 'warning',
    message: `${shownAs}: SpecLedger's Go program can't read the line of ${nameSome(ids)}, and would drop it.`,
    hint: 'The ledger keeps it. `sl doctor` says what is wrong.',
  });
}

function reportDuplicates({ store }: TakeIn, { shownAs, file }: ExportToRead): void {
  for (const lost of file.duplicates) {
    if (sameRow(lost, file.rows.get(lost.id))) continue;
    store.notify({
      level: 'warning',
      message: `${shownAs}:${lost.line}: ${lost.id} is in the file twice. The newest stays.`,
    });
  }
}
