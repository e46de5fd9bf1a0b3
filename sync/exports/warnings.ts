// What a take-in does that its writer may not expect.
import { areDistinct } from '../../merge/id-clash.js';
import type { Rename } from '../../merge/types.js';
import { findTombstone } from '../records/tombstones.js';
import { nameSome, summarize } from '../records/tree-diff.js';
import { oldCopyNotice, type TakeIn, type Warning } from './old-copy-notice.js';
import type { Judgement } from './judge-lines.js';
import { missingIds } from './missing-lines.js';
import type { ExportToRead } from './outside-lines.js';
import { lostDuplicates } from './same-records.js';
import type { AppliedStep } from './steps.js';

export function warningsOfFile(takeIn: TakeIn, file: ExportToRead, all: readonly Judgement[]): Warning[] {
  const judgements = all.filter(({ found }) => found.file === file);
  const ofContent = file.file === file.last ? [] : [duplicates, keptRecords, unread, misplaced, undecodable];
  return [oldCopyNotice, purgedAgain, ...ofContent].flatMap((find) => find(takeIn, file, judgements));
}

export function warningsOfSteps(takeIn: TakeIn, steps: readonly AppliedStep[], renamed: readonly Rename[]): Warning[] {
  const renames = [...renamed, ...steps.flatMap((step) => step.renamed)].map(({ from, to }) => ({
    message: `Another record has the id ${from}, so the one in the export is now ${to}.`,
  }));
  return [...renames, ...deletions(takeIn, steps), ...contested(steps)];
}

function deletions({ store }: TakeIn, steps: readonly AppliedStep[]): Warning[] {
  const deleted = steps.flatMap(({ changes }) => changes.filter(({ after }) => !after).map(summarize));
  const [first] = deleted;
  if (!first) return [];
  const message =
    deleted.length === 1
      ? `Deleted ${`${first.id} ${first.title}`.trim()}, since its line was removed from the export.`
      : `Deleted ${nameSome(deleted.map(({ id }) => id))}, since their lines were removed from the exports.`;
  return [{ message, hint: `\`sl restore ${store.schema.nameInCommand(first.table, first.id)}\` brings it back.` }];
}

function contested(steps: readonly AppliedStep[]): Warning[] {
  const ids = new Set(steps.flatMap(({ conflicts }) => conflicts.flatMap(({ record_id }) => record_id ?? [])));
  const message = `The exports disagreed with the ledger about ${nameSome([...ids])}. Both versions are stored.`;
  return ids.size > 0 ? [{ message, hint: 'Run `sl conflicts list`.' }] : [];
}

function purgedAgain(_: TakeIn, { shownAs }: ExportToRead, judgements: readonly Judgement[]): Warning[] {
  const ids = [...new Set(judgements.flatMap(({ found, hadPurgedText }) => (hadPurgedText ? found.line.row.id : [])))];
  const message = `${shownAs} has a text in ${nameSome(ids)} that was purged. The ledger keeps [purged] there.`;
  return ids.length > 0
    ? [{ message, hint: 'Get rid of that old copy. `sl purge` clears the text from this clone again.' }]
    : [];
}

function duplicates(_: TakeIn, { shownAs, file }: ExportToRead): Warning[] {
  return lostDuplicates(file).map(({ id, line }) => ({
    message: `${shownAs}:${line}: ${id} is in the file twice. The newest stays.`,
  }));
}

/** A pull may bring a teammate's deletion just before the sync does. */
function keptRecords({ store, tree, past }: TakeIn, file: ExportToRead): Warning[] {
  const { shownAs, table } = file;
  const kept = missingIds(tree, file).filter((id) => !past.isDeletionFetched(table, id));
  if (kept.length === 0) return [];
  const message = `${shownAs} lacks ${nameSome(kept)}. The ledger keeps ${kept.length === 1 ? 'it' : 'them'}, since that may be no deletion.`;
  return [{ message, hint: `To delete one, run \`${store.schema.deleteCommand(table)} ID\`.` }];
}

/** A commit counts as read with those after it, which may have removed its record. A reset then shows it again. */
function unread({ store, tree }: TakeIn, read: ExportToRead, judgements: readonly Judgement[]): Warning[] {
  const { table, path, shownAs, file, last } = read;
  const judged = new Set(judgements.map(({ found }) => found.line.row.id));
  const isUnknown = (id: string): boolean => !tree.find(table, id, path) && !findTombstone(tree, table, id);
  const ids = [...file.rows.keys()].filter(
    (id) => store.isMain && last && !last.rows.has(id) && !judged.has(id) && isUnknown(id),
  );
  const message = `${shownAs} has ${nameSome(ids)} from an earlier commit, which the ledger lacks and leaves out.`;
  return ids.length > 0 ? [{ message, hint: `\`${store.schema.addCommand(table)}\` brings a line in.` }] : [];
}

/** A renamed folder looks like this, and its file is about to lose those lines. */
function misplaced({ store, tree }: TakeIn, { table, path, shownAs, file, last, tracked }: ExportToRead): Warning[] {
  if (last ?? tracked) return [];
  const [first, ...others] = [...file.rows.values()].flatMap((row) => {
    const placed = tree.find(table, row.id, path);
    return placed && placed.path !== path && !areDistinct(tree.define(table), placed.row, row) ? placed : [];
  });
  if (!first) return [];
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  const message = `${shownAs} holds ${first.row.id}${more}, which the ledger keeps in ${store.schema.exportPath(first.path)}. A copied or renamed file moves nothing.`;
  return [{ message, hint: 'To move an issue, run `sl issue update ID --spec NAME`.' }];
}

/** Only rows that were taken in are looked at, so that no command parses more for it, and a branch switch is quiet. */
function undecodable({ store }: TakeIn, read: ExportToRead, judgements: readonly Judgement[]): Warning[] {
  const { table, file, shownAs } = read;
  const taken = new Set(judgements.flatMap(({ after }) => after?.row.id ?? []));
  const rows = [...taken].flatMap((id) => file.rows.get(id) ?? []);
  const ids = rows.filter((row) => store.schema.isDroppedByOthers(table, row)).map(({ id }) => id);
  if (ids.length === 0) return [];
  const message = `${shownAs}: SpecLedger's Go program can't read the line of ${nameSome(ids)}, and would drop it.`;
  return [{ message, hint: 'The ledger keeps it. `sl doctor` says what is wrong.' }];
}
