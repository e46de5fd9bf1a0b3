import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { exportIssues } from './export.js';
import { EXPORT_FORMATS, type Issue, type IssueFilter } from '../../model/issue-types.js';
import type { Project } from '../../project/project.js';
import { parseChoice } from '../../text/input.js';
import type { Scope } from '../../project/scope.js';
import { writeOutput } from '../../text/output-file.js';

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
