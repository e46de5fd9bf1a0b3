import { normalizeText } from '../../../merge/codec/decode.js';
import { fieldOf, isObject, stringsOf, textOf, withFields } from '../../../merge/codec/json.js';
import { Row } from '../../../merge/codec/row.js';
import { LedgerError } from '../../../merge/error.js';
import { areDistinct } from '../../../merge/id-clash.js';
import type { JsonObject, JsonRecord } from '../../../merge/types.js';
import type { Draft } from '../../../sync/records/draft.js';
import { deadlineOf } from '../../issues/rules/due.js';
import { storedComments } from '../../model/comments.js';
import type { CsvOptions, ImportOptions } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { invalid } from '../../text/errors.js';
import { splitList } from '../../text/input.js';
import { atPlace, type InputRecord } from '../../text/records-input.js';
import { readSheet } from '../../text/sheet.js';
import { inGoOrder } from '../../issues/rules/fields.js';
import { importFrom, type ImportSummary } from '../importer.js';
import { branchSpec, requireSpec } from '../../issues/rules/values.js';
import { type Cells, cellsOf } from './cells.js';
import { findColumns, headerScore, parseHeaderMap } from './columns.js';
import { Identities, isTrackerKey, OWN_ID, type ReadRow } from './identify.js';
import { LINK_COLUMNS, OTHER_FIELDS } from '../../issues/views/csv-columns.js';
import { readForeignRow, readOtherFields, readOwnRow } from './rows.js';

type RowWithCells = ReadRow & { cells: Cells; isOwn: boolean };

const NAMES_SHOWN = 20;

/** CSV or TSV, as one commit or nothing. */
export async function importSheet(
  project: Project,
  { text, name = 'text', map, dateOrder, ...options }: CsvOptions & { text: string },
): Promise<ImportSummary & { unused_columns: string[] }> {
  const headerMap = parseHeaderMap(map);
  const sheet = readSheet(name, normalizeText(Buffer.from(text)).toString(), headerScore(headerMap));
  if (!sheet)
    throw new LedgerError(
      'BAD_LINE',
      `${name}:1: there is no header with a column such as Title, Summary or ID.`,
      'Add a header row, or name the column, as in --map "Aufgabe=title". Nothing was written.',
    );
  const columns = findColumns(sheet, headerMap);
  const unknownWords = new Set<string>();
  const rows = cellsOf(name, sheet, columns, dateOrder).map((cells) => readRow(cells, unknownWords));
  const lostLinks = new Set<string>();
  let replaced: JsonRecord[] = [];
  const recordsFor = (draft: Draft): InputRecord[] => {
    const records = toRecords(project, draft, rows, options, lostLinks);
    replaced = options.skipExisting ? [] : takenForOthers(draft, rows, records);
    return records;
  };
  const result = await importFrom(project, recordsFor, options);

  const warn = (lead: string, names: readonly string[], hint?: string): void => {
    if (names.length > 0) project.warn(`${lead}: ${names.join(', ')}.`, hint);
  };
  warn('Lines above the header were not read', few(sheet.preamble.map(({ line }) => String(line))));
  warn('A line with totals was not read', sheet.total ? [String(sheet.total.line)] : []);
  warn('Columns that were not used', columns.unused, 'To read one, add --map "HEADER=FIELD".');
  warn('Values with no equal here became labels', few([...unknownWords]));
  const undated = rows.filter(({ isOwn, fields: { due_at: due } }) => !isOwn && due && deadlineOf(due) === undefined);
  warn(
    'Due dates that are unclear were kept as text',
    few(undated.map(({ place }) => place)),
    'Write them as 2026-03-01, or add --date-order.',
  );
  warn('Links to issues that are not here were left out', few([...lostLinks]), 'Import those, then this file again.');
  warn(
    'This may be another plan with the same keys, since its titles replace',
    few(replaced.map(({ external_ref: key, title }) => `${textOf(key)} "${textOf(title)}"`)),
    `To keep both, ${options.dryRun ? '' : 'run `sl undo`, and '}import this file with a --spec of its own.`,
  );
  return { ...result, unused_columns: columns.unused };
}

/** A key such as T001 is in many files. Lists the issues that such keys find, if most of them get another title. */
function takenForOthers(draft: Draft, rows: readonly RowWithCells[], records: readonly InputRecord[]): JsonRecord[] {
  const found = records.flatMap(({ value }, index) => {
    const before = draft.find(ISSUES, textOf(value.id))?.row.value;
    const isByOwnKey = before && !rows[index]?.isOwn && !isTrackerKey(textOf(before.external_ref));
    return isByOwnKey ? { before, title: value.title } : [];
  });
  const retitled = found.filter(({ before, title }) => before.title !== title);
  return retitled.length > found.length / 2 ? retitled.map(({ before }) => before) : [];
}

function few(names: string[]): string[] {
  if (names.length <= NAMES_SHOWN) return names;
  return [...names.slice(0, NAMES_SHOWN), `and ${names.length - NAMES_SHOWN} more`];
}

function readRow(cells: Cells, unknownWords: Set<string>): RowWithCells {
  const { place } = cells;
  const id = cells.first('id');
  if (id !== undefined && OWN_ID.test(id)) {
    const fields = { ...readOwnRow(cells), id: `SL-${id.slice(3).toLowerCase()}` };
    return { place, cells, isOwn: true, fields, names: [] };
  }
  const names = ['external_ref', 'id', 'number', 'url'].flatMap(cells.all);
  const key = names.find((name) => !/^#?\d+$/.test(name)) ?? names[0];
  const fields = withFields(
    cells.at(OTHER_FIELDS, () => readOtherFields(cells.first(OTHER_FIELDS))),
    { ...readForeignRow(cells, unknownWords), id: undefined, external_ref: key },
  );
  return { place, cells, isOwn: false, fields, names };
}

function toRecords(
  project: Project,
  draft: Draft,
  rows: readonly RowWithCells[],
  options: ImportOptions,
  lostLinks: Set<string>,
): InputRecord[] {
  const identities = new Identities(draft, project.layout);
  const named = options.spec ?? branchSpec(project);
  const defaultSpec = requireSpec(project, named ?? identities.specHolding(rows) ?? project.settings['default-spec']);
  const specOf = ({ fields }: ReadRow): string => textOf(fields.spec_context) || defaultSpec;
  const identified = rows.map((row) => ({
    row,
    id: atPlace(row.place, () => identities.assign(row, specOf(row))),
  }));
  const handling = options.orphanHandling ?? project.settings['import.orphan_handling'];
  const judgesOrphans = handling === 'strict' || handling === 'skip';

  return identified.map(({ row, id }) => {
    const { place, cells, fields, isOwn } = row;
    const current = draft.find(ISSUES, id)?.row;
    const isKnown = current && !(isOwn && areDistinct(draft.base.define(ISSUES), current, Row.of({ ...fields, id })));
    const before = isKnown ? current.value : undefined;
    if (!before && fields.title === undefined)
      throw invalid(
        `${place}: the row has no title.`,
        'Give it one, or name the spec of its issue with --spec. Nothing was written.',
      );
    const idOf = (name: string): string | undefined => identities.resolve(name, specOf(row));
    const links = isOwn ? {} : readLinks(cells, before, idOf, judgesOrphans, lostLinks);
    const given = { ...fields, ...links, id };
    const value = before
      ? laidOver(before, given, isOwn)
      : asNew({ ...given, spec_context: specOf(row) }, draft, isOwn);
    return { place, value };
  });
}

/** They add to the links that the issue has. A parent that is not found stays only for --orphan-handling to judge. */
function readLinks(
  cells: Cells,
  before: JsonRecord | undefined,
  idOf: (name: string) => string | undefined,
  judgesOrphans: boolean,
  lostLinks: Set<string>,
): JsonObject {
  const resolve = (name: string): string[] => {
    const id = idOf(name);
    if (id === undefined) lostLinks.add(name);
    return id === undefined ? [] : [id];
  };
  const links: JsonObject = {};
  for (const field of LINK_COLUMNS) {
    const names = cells.all(field).flatMap((cell) => (idOf(cell) ? cell : splitList(cell.split(/[;\n]/))));
    const ids = names.flatMap(resolve);
    if (ids.length > 0) links[field] = [...new Set([...stringsOf(before?.[field]), ...ids])];
  }
  const parents = cells.all('parentId');
  const parent = parents.find((name) => idOf(name)) ?? parents[0];
  if (parent === undefined) return links;
  return withFields(links, { parentId: judgesOrphans ? (idOf(parent) ?? parent) : resolve(parent)[0] });
}

/** What has no column stays, as do the comments that were made here. */
function laidOver(before: JsonRecord, given: JsonObject, isOwn: boolean): JsonObject {
  const idOf = (comment: unknown): string => textOf(isObject(comment) ? (fieldOf(comment, 'id') ?? comment) : comment);
  const known = new Set(storedComments(before).map(idOf));
  const added = storedComments(given).filter((comment) => !known.has(idOf(comment)));
  return withFields(before, {
    ...given,
    created_at: isOwn ? (given.created_at ?? before.created_at) : before.created_at,
    comments: added.length > 0 ? [...storedComments(before), ...added] : before.comments,
  });
}

function asNew(given: JsonObject, draft: Draft, isOwn: boolean): JsonObject {
  if (isOwn) return inGoOrder(given);
  const createdAt = given.created_at ?? given.closed_at ?? given.updated_at ?? draft.now.toISOString();
  const closedAt = given.status === 'closed' ? (given.closed_at ?? given.updated_at ?? createdAt) : undefined;
  const comments = storedComments(given).map((comment) =>
    isObject(comment) ? { author: '', created_at: createdAt, ...comment } : comment,
  );
  return inGoOrder({
    ...given,
    created_at: createdAt,
    updated_at: given.updated_at ?? closedAt,
    closed_at: closedAt,
    comments: comments.length > 0 ? comments : undefined,
  });
}
