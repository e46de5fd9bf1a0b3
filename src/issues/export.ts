import { joinLines } from '../../merge/codec/decode.js';
import { stringsOf, textOf } from '../../merge/codec/json.js';
import { compareText } from '../../merge/equality.js';
import type { Placed } from '../../merge/table.js';
import { toCsv } from '../text/csv.js';
import type { Project } from '../project/project.js';
import { issueOf } from './find.js';
import { openIssues, selectIssues } from './list.js';
import { arrange } from './order.js';
import { checklistOf } from './status.js';
import type { Issue, IssueFilter } from '../model/issue-types.js';

export const EXPORT_FORMATS = ['jsonl', 'csv'] as const;

const COLUMNS = [
  ...'id title status priority issue_type spec_context assignee labels parentId blocked_by blocks related created_at'.split(
    ' ',
  ),
  ...'updated_at closed_at close_reason description design notes acceptance_criteria definition_of_done'.split(' '),
];

/** Sorted by id, unless the filter has an order. JSONL keeps each line as it is stored. */
export async function exportIssues(
  project: Project,
  filter: IssueFilter,
  format: (typeof EXPORT_FORMATS)[number],
): Promise<{ issues: () => Issue[]; count: number; content: Buffer }> {
  const byId = selectIssues(await openIssues(project, filter.asOf), filter).toSorted((first, second) =>
    compareText(first.row.id, second.row.id),
  );
  const selected = filter.sort === undefined ? byId.slice(0, filter.limit || undefined) : inOrder(byId, filter);
  const issues = (): Issue[] => selected.map(issueOf);
  const content =
    format === 'csv'
      ? Buffer.from(toCsv(COLUMNS, issues().map(toCells)))
      : joinLines(selected.map(({ row }) => row.bytes));
  return { issues, count: selected.length, content };
}

function inOrder(rows: readonly Placed[], filter: IssueFilter): Placed[] {
  const places = new Map(rows.map((placed) => [issueOf(placed), placed]));
  return arrange([...places.keys()], filter).flatMap((issue) => places.get(issue) ?? []);
}

function toCells(issue: Issue): unknown[] {
  return COLUMNS.map((column) => {
    if (column === 'definition_of_done')
      return checklistOf(issue)
        .map(({ item, checked }) => `[${checked ? 'x' : ' '}] ${textOf(item)}`)
        .join('\n');
    return Array.isArray(issue[column]) ? stringsOf(issue[column]).join(', ') : issue[column];
  });
}
