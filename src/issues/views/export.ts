import { joinLines } from '../../../merge/codec/decode.js';
import { compareText } from '../../../merge/equality.js';
import type { Placed } from '../../../merge/table.js';
import { toCsv } from '../../text/csv.js';
import type { Project } from '../../project/project.js';
import { openIssues, selectIssues } from '../query/select.js';
import { COLUMNS, toCells } from './csv-columns.js';
import { issueOf } from '../query/find.js';
import { arrange } from '../query/order.js';
import type { EXPORT_FORMATS, Issue, IssueFilter } from '../../model/issue-types.js';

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
