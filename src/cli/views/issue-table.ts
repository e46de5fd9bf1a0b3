import type { Issue } from '../../api/terms/types.js';
import { style } from '../terminal/style.js';
import { type Column, renderTable } from '../terminal/table.js';
import { escapeLine } from '../terminal/text.js';
import { statusPaint } from './issue-line.js';

export const ID_COLUMN: Column = { heading: 'ID', isFixed: true, paint: () => style.cyan };

/** Columns that would say the same on every row, or nothing, are left out. */
export function issueTable(issues: readonly Issue[], whenEmpty: string): string {
  if (issues.length === 0) return whenEmpty;
  const columns: [Column, (issue: Issue) => unknown][] = [
    [ID_COLUMN, ({ id }) => id],
    [{ heading: 'P', isFixed: true }, ({ priority }) => `P${escapeLine(priority ?? 0)}`],
    [{ heading: 'STATUS', isFixed: true, paint: statusPaint }, ({ status }) => status],
    [{ heading: 'TYPE', isFixed: true }, (issue) => issue.step_type ?? issue.issue_type],
    [{ heading: 'TITLE' }, ({ title }) => title],
  ];
  if (issues.some(({ assignee }) => assignee)) columns.push([{ heading: 'ASSIGNEE' }, ({ assignee }) => assignee]);
  if (issues.some((issue) => issue.spec_context !== issues[0]?.spec_context))
    columns.push([{ heading: 'SPEC', paint: () => style.dim }, (issue) => issue.spec_context]);
  return renderTable(
    columns.map(([column]) => column),
    issues.map((issue) => columns.map(([, cell]) => cell(issue))),
  );
}
