import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { joinLines } from '../../../merge/codec/decode.js';
import { compareText } from '../../../merge/equality.js';
import type { Placed } from '../../../merge/table.js';
import type { Scope } from '../../project/scope.js';
import { toCsv } from '../../text/csv.js';
import type { Project } from '../../project/project.js';
import { parseChoice } from '../../text/input.js';
import { writeOutput } from '../../text/output-file.js';
import { openIssues, selectIssues } from '../query/select.js';
import { COLUMNS, toCells } from './csv-columns.js';
import { issueOf } from '../query/find.js';
import { arrange } from '../query/order.js';
import { EXPORT_FORMATS, type Issue, type IssueFilter } from '../../model/issue-types.js';

const BYTE_ORDER_MARK = Buffer.from('\uFEFF');

export async function exportText(
  project: Project,
  { format = 'jsonl', withRecords, ...filter }: IssueFilter & { format?: string; withRecords?: boolean },
): Promise<{ text: string; issues: Issue[] | null }> {
  const { content, issues } = await exportIssues(project, filter, parseChoice('--format', format, EXPORT_FORMATS));
  return { text: content.toString(), issues: withRecords ? issues() : null };
}

export async function exportFile(
  project: Project,
  { file, format: given, ...filter }: IssueFilter & { file: string; format?: string },
  scope: Scope,
): Promise<{ file: string; format: string; count: number }> {
  const byEnding = file.toLowerCase().endsWith('.csv') ? 'csv' : 'jsonl';
  const format = parseChoice('--format', given ?? byEnding, EXPORT_FORMATS);
  const { content, count } = await exportIssues(project, filter, format);
  // Without the mark, Excel reads a UTF-8 file in a legacy code page.
  const needsMark = format === 'csv' && content.some((byte) => byte > 0x7f);
  writeOutput(scope.pathOf(file), needsMark ? Buffer.concat([BYTE_ORDER_MARK, content]) : content);
  writeManifest(project, scope.pathOf(file), format, count);
  return { file, format, count };
}

/** With `export.write_manifest`, `out.jsonl` gets `out.manifest.json`. A device or a pipe gets none. */
function writeManifest({ settings }: Project, path: string, format: string, count: number): void {
  if (!settings['export.write_manifest'] || path.startsWith('/dev/') || !statSync(path).isFile()) return;
  const manifest = {
    file: basename(path),
    format,
    exported_count: count,
    exported_at: new Date().toISOString(),
    // An export that can't be whole fails, and leaves no manifest.
    complete: true,
    sha256: createHash('sha256').update(readFileSync(path)).digest('hex'),
  };
  writeOutput(`${path.replace(/\.jsonl$/i, '')}.manifest.json`, Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`));
}

/** Sorted by id, unless the filter has an order. JSONL keeps each line as it is stored. */
async function exportIssues(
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
