import { Row } from '../../merge/codec/row.js';
import { issuesTable } from '../../src/model/issues-table.js';
import { DEFAULT_ISSUES_FOLDER, Layout } from '../../src/model/layout.js';
import { FILE, issue, time } from './records.js';

export const ISSUES = issuesTable(new Layout(DEFAULT_ISSUES_FOLDER));

export const placed = (record, path = FILE) => ({ path, row: Row.of(JSON.parse(JSON.stringify(record))) });

/** The first issue's line, under the stamp of that second. */
export const at = (second, fields = {}) => placed(issue(1, { updated_at: time(second), ...fields }));
