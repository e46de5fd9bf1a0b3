// What the commands that list issues share: their flags for shape and drawing, and how a page is printed.
import type { PageRequest, PageRow } from '../issues/views/types.js';
import type { Issue, IssueView } from '../model/issue-types.js';
import { usageError } from '../text/errors.js';
import { parseChoice } from '../text/input.js';
import { named } from '../text/name-in-hints.js';
import type { Cli, Output } from './cli.js';
import type { OptionSpec } from './command.js';
import { type FilterOptions, SCOPE_OPTIONS, toFilter, WORK_OPTIONS } from './issue-options.js';
import { AS_OF, oneOf } from './options.js';
import { escapeLine, lines, style } from './terminal/text.js';

/** What sets one list apart from another. A command gives these as defaults, which a preset may replace. */
export interface Listing {
  view: IssueView;
  whenEmpty: string;
  /** Default: the record alone. */
  toJson?: (row: PageRow) => unknown;
  /** Whole records, and all of them, where the default is 50 brief ones. */
  isWhole?: boolean;
}

export type ListingOptions = FilterOptions & {
  words?: string;
  quiet?: boolean;
  full?: boolean;
  fields?: string[];
  tree?: boolean;
  graph?: boolean;
  format?: string;
};

const DAILY_LIMIT = 50;
const FORMATS = ['text', 'mermaid', 'dot'] as const;

export const LISTING_OPTIONS: readonly OptionSpec[] = [
  ...SCOPE_OPTIONS,
  ...WORK_OPTIONS,
  ['-q, --quiet', 'only the ids, and all of them, to pipe into a command'],
  ['--fields <a,b>', 'only these fields', 'list'],
  ['--full', 'whole records in JSON, with long texts and comments'],
  AS_OF,
];

export const DRAWING_OPTIONS: readonly OptionSpec[] = [
  ['--tree', 'draw the hierarchy'],
  ['--graph', 'draw what blocks what'],
  ['--format <format>', `for --graph: ${FORMATS.join(', ')}`],
];

/** A table, or with `--tree` or `--graph` a drawing, which is whole, since a part would mislead. */
export async function runListing(cli: Cli, options: Listing & ListingOptions): Promise<Output> {
  const { view, words, all, fields, isWhole, quiet } = options;
  oneOf({ quiet, full: options.full, fields });
  const drawing = oneOf({ tree: options.tree, graph: options.graph });
  if (drawing) oneOf({ quiet, [drawing]: true });
  const format = parseChoice('--format', options.format ?? 'text', FORMATS);
  if (format !== 'text' && drawing !== 'graph') throw usageError(`--format ${format} draws the graph.`, 'Add --graph.');
  const limit = options.limit ?? (isWhole || drawing || quiet ? 0 : DAILY_LIMIT);
  const request = {
    ...toFilter(options),
    view,
    words,
    all,
    limit,
    fields,
    full: isWhole ?? options.full,
    ...(drawing && { recursive: true }),
  };
  await cli.readSettings();
  if (quiet) return listIds(cli, request);
  if (!drawing || cli.isJson) return list(cli, request, options);
  oneOf({ [drawing]: true, fields });
  const { rows } = await cli.call('issues.page', { ...request, full: true, withMarks: drawing === 'tree' });
  const issues = rows.map(({ record }) => record as Issue);
  const text = async (): Promise<string> => {
    if (format !== 'text') return (await import('./views/issue-graph.js')).drawGraph(issues, format);
    if (issues.length === 0) return named(options.whenEmpty);
    const field = drawing === 'tree' ? 'parentId' : 'blocked_by';
    const progress = new Map(rows.map((row) => [(row.record as Issue).id, row.progress]));
    return (await import('./views/issue-tree.js')).drawTree(issues, { field, progress });
  };
  return { json: issues, text };
}

async function listIds(cli: Cli, request: PageRequest): Promise<Output> {
  const { rows } = await cli.call('issues.page', request);
  const ids = rows.map(({ record }) => record.id);
  return { json: ids, text: () => lines(ids.map(escapeLine)) };
}

async function list(cli: Cli, request: PageRequest, listing: Listing): Promise<Output> {
  const { whenEmpty, toJson = ({ record }) => record } = listing;
  const { rows, total } = await cli.call('issues.page', { ...request, withMarks: !cli.isJson });
  const more = total > rows.length && `${total - rows.length} more. \`-n 0\` shows all ${total}.`;
  // Whoever set the limit on whole records knows of it, and such a script may expect silence.
  if (more && cli.isJson && !(request.full && request.limit !== DAILY_LIMIT)) cli.tell(more);
  const text = async (): Promise<string> => {
    if (rows.length === 0) return named(whenEmpty);
    const { fieldsTable, issueRows } = await import('./views/issue-table.js');
    return lines(request.fields ? fieldsTable(rows) : issueRows(rows, request.words), more && style.dim(more));
  };
  return { json: rows.map(toJson), text };
}
