// What the commands that list issues share: their flags for shape and drawing, and how a page is printed.
import type { PageRequest, PageRow } from '../issues/views/page-types.js';
import type { Issue } from '../model/issue-types.js';
import { parseChoice } from '../text/input.js';
import { named } from '../text/name-in-hints.js';
import { type Cli, usageError } from './cli.js';
import type { OptionSpec } from './command.js';
import { DAILY_SCOPE_OPTIONS, type FilterOptions, toDailyFilter, toFilter, WORK_OPTIONS } from './issue-options.js';
import { oneOf } from './options.js';
import type { Output } from './output.js';
import { style } from './terminal/style.js';
import { lines } from './terminal/text.js';

export type ListingOptions = FilterOptions & {
  full?: boolean;
  fields?: string[];
  tree?: boolean;
  graph?: boolean;
  format?: string;
};

interface Listing {
  whenEmpty: string;
  /** Default: the record alone. */
  toJson?: (row: PageRow) => unknown;
}

const DAILY_LIMIT = 50;
const FORMATS = ['text', 'mermaid', 'dot'] as const;

export const SHAPE_OPTIONS: readonly OptionSpec[] = [
  ['--fields <a,b>', 'only these fields', 'list'],
  ['--full', 'whole records in JSON, with long texts and comments'],
];

export const DAILY_LISTING_OPTIONS: readonly OptionSpec[] = [...DAILY_SCOPE_OPTIONS, ...WORK_OPTIONS, ...SHAPE_OPTIONS];

/** A habit from `sl issue` should not be an error. */
export const ALL_SPECS: OptionSpec = ['--all', 'every spec, which is the default here'];

export const DRAWING_OPTIONS: readonly OptionSpec[] = [
  ['--tree', 'draw the hierarchy'],
  ['--graph', 'draw what blocks what'],
  ['--format <format>', `for --graph: ${FORMATS.join(', ')}`],
];

/** The short verbs: all specs, brief records, and 50 of them. A drawing is whole, since a part would mislead. */
export function dailyRequest(view: PageRequest['view'], options: ListingOptions): PageRequest {
  oneOf({ full: options.full, fields: options.fields });
  const limit = options.limit ?? (options.tree || options.graph ? 0 : DAILY_LIMIT);
  return { ...toDailyFilter(options), view, all: options.all, limit, full: options.full, fields: options.fields };
}

/** `sl issue`: the branch's spec, whole records, and all of them. */
export function wholeRequest(view: PageRequest['view'], options: ListingOptions): PageRequest {
  oneOf({ full: options.full, fields: options.fields });
  return { ...toFilter(options), view, full: true, fields: options.fields };
}

export async function runListing(cli: Cli, request: PageRequest, listing: Listing): Promise<Output> {
  const { whenEmpty, toJson = ({ record }) => record } = listing;
  await cli.readSettings();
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

/** A listing that `--tree` or `--graph` may turn into a drawing. */
export async function runDrawable(
  cli: Cli,
  request: PageRequest,
  options: ListingOptions,
  listing: Listing,
): Promise<Output> {
  const drawing = oneOf({ tree: options.tree, graph: options.graph });
  const format = parseChoice('--format', options.format ?? 'text', FORMATS);
  if (format !== 'text' && drawing !== 'graph') throw usageError(`--format ${format} draws the graph.`, 'Add --graph.');
  if (!drawing) return runListing(cli, request, listing);
  await cli.readSettings();
  if (cli.isJson) return runListing(cli, { ...request, recursive: true }, listing);
  oneOf({ [drawing]: true, fields: options.fields });
  const { rows } = await cli.call('issues.page', {
    ...request,
    recursive: true,
    full: true,
    withMarks: drawing === 'tree',
  });
  const issues = rows.map(({ record }) => record as Issue);
  const text = async (): Promise<string> => {
    if (format !== 'text') return (await import('./views/issue-graph.js')).drawGraph(issues, format);
    if (issues.length === 0) return named(listing.whenEmpty);
    const field = drawing === 'tree' ? 'parentId' : 'blocked_by';
    const progress = new Map(rows.map((row) => [(row.record as Issue).id, row.progress]));
    return (await import('./views/issue-tree.js')).drawTree(issues, { field, progress });
  };
  return { json: issues, text };
}
