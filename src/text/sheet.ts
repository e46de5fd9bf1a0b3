// Reads CSV and TSV as spreadsheets save them.
import { CsvError, type Options, parse } from 'csv-parse/sync';
import { LedgerError } from '../../merge/error.js';

export interface SheetRow {
  /** Where it starts, since a cell can hold line breaks. */
  line: number;
  cells: string[];
}

export interface Sheet {
  headers: string[];
  rows: SheetRow[];
  /** The rows with text above the header, such as a title. */
  preamble: SheetRow[];
  /** A last row that sums the others up. */
  total: SheetRow | undefined;
}

/** How many columns a row would name as the header; 0 if it can't be the header. */
export type HeaderScore = (cells: readonly string[]) => number;

const DELIMITERS = [',', ';', '\t', '|'];
const NO_DELIMITER = '\u001F';
const DOS_END_OF_FILE = '\u001A';
const DECLARED_DELIMITER = /^"?sep=(.)"?[,;\t]*\n/i;
const CODE_FENCE = /^\s*```\w*(\n.*\n)```\s*$/s;
const TOTAL = /^(?:grand |sub)?(?:totals?|sum):?$/i;
const ROWS_TO_FIND_HEADER = 30;

/** `text` has LF line ends. The delimiter is the one under which a header shows. With no header, there is no sheet. */
export function readSheet(name: string, text: string, score: HeaderScore): Sheet | undefined {
  const declared = DECLARED_DELIMITER.exec(text)?.[1];
  const body = (text.endsWith(DOS_END_OF_FILE) ? text.slice(0, -1) : text)
    .replace(DECLARED_DELIMITER, '\n')
    .replace(CODE_FENCE, '$1');
  const [best] = (declared === undefined ? DELIMITERS : [declared])
    .flatMap((delimiter) => {
      const header = findHeader(firstRows(body, delimiter), score);
      return header ? [{ delimiter, header }] : [];
    })
    .toSorted((a, b) => score(b.header.cells) - score(a.header.cells) || b.header.cells.length - a.header.cells.length);
  if (!best) return undefined;
  const { header } = best;
  // In a list of one column, a comma is part of the text.
  const all = allRows(name, body, header.cells.length === 1 ? NO_DELIMITER : best.delimiter).filter(filledCells);
  const headers = header.cells.map((cell) => cell.trim());
  const repeatsHeader = ({ cells }: SheetRow): boolean => headers.every((cell, at) => cell === (cells[at] ?? ''));
  const rows = all.filter((row) => row.line > header.line && !repeatsHeader(row));
  const total = isTotal(rows.at(-1)) ? rows.pop() : undefined;
  for (const row of rows) refuseExtraCells(name, row, headers.length);
  return { headers, rows, total, preamble: all.filter(({ line }) => line < header.line) };
}

/** A title such as "Tasks" could be a header too, so a later row wins if it is both wider and better. */
function findHeader(rows: readonly SheetRow[], score: HeaderScore): SheetRow | undefined {
  let header: SheetRow | undefined;
  for (const row of rows) {
    const isBetter = score(row.cells) > (header ? score(header.cells) : 0);
    if (isBetter && (!header || filledCells(row) > filledCells(header))) header = row;
  }
  return header;
}

/** "Total", and besides it only numbers. */
function isTotal(row: SheetRow | undefined): boolean {
  const [label = '', ...sums] = row?.cells.filter((cell) => cell.trim() !== '') ?? [];
  return TOTAL.test(label.trim()) && sums.every((cell) => /^[-\d.,\s]+$/.test(cell));
}

function filledCells({ cells }: SheetRow): number {
  return cells.filter((cell) => cell.trim() !== '').length;
}

/** Under a wrong delimiter the quotes make no sense, which is no fault of the file. */
function firstRows(text: string, delimiter: string): SheetRow[] {
  const options = { delimiter, to: ROWS_TO_FIND_HEADER, relax_quotes: true, skip_records_with_error: true };
  return parseRows(text, { ...options, trim: false, ltrim: true }).map(({ line, cells }) => ({
    line,
    cells: cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1')),
  }));
}

function allRows(name: string, text: string, delimiter: string, leniency?: Options): SheetRow[] {
  try {
    return parseRows(text, { delimiter, ...leniency });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // People type 5" disk with no quotes around it, and some programs never quote TSV.
    if (!leniency && error.code === 'INVALID_OPENING_QUOTE')
      return allRows(name, text, delimiter, { relax_quotes: true });
    if (delimiter === '\t' && leniency?.quote !== false) return allRows(name, text, delimiter, { quote: false });
    const sound =
      Number(error.records) > 0 ? parseRows(text, { delimiter, ...leniency, to: Number(error.records) }) : [];
    const last = sound.at(-1);
    throw new LedgerError(
      'BAD_LINE',
      `${name}:${last ? last.line + linesIn(last.cells) : 1}: a quoted cell in this row does not end properly.`,
      'End it with a quote, and write each quote inside it twice. Nothing was written.',
    );
  }
}

function parseRows(text: string, options: Options): SheetRow[] {
  let next = 1;
  return parse(text, { trim: true, relax_column_count: true, record_delimiter: '\n', ...options }).map((cells) => {
    const line = next;
    next += linesIn(cells);
    return { line, cells };
  });
}

function linesIn(cells: readonly string[]): number {
  return cells.join('').split('\n').length;
}

function refuseExtraCells(name: string, { line, cells }: SheetRow, width: number): void {
  const extra = cells.slice(width).find((cell) => cell.trim() !== '');
  if (extra === undefined) return;
  throw new LedgerError(
    'BAD_LINE',
    `${name}:${line}: the row has more cells than the header's ${width}: "${extra.slice(0, 40)}".`,
    'Put quotes around a cell that holds the separator, or name the column. Nothing was written.',
  );
}
