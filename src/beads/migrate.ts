import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isObject, textOf, withFields } from '../../merge/codec/json.js';
import { requireReadable, TableFile } from '../../merge/codec/table-file.js';
import { compareText, sameValue } from '../../merge/equality.js';
import { LedgerError } from '../../merge/error.js';
import { parseInstant } from '../../merge/instant.js';
import { withLink } from '../../merge/references.js';
import type { JsonRecord } from '../../merge/types.js';
import { Draft } from '../../sync/records/draft.js';
import { findTombstone } from '../../sync/records/tombstones.js';
import { readInputFile } from '../text/input.js';
import { ISSUES } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { beadsLinks, birthOf, fromBeads } from './convert.js';
import { inGoOrder, respelledTimes } from '../issues/fields.js';
import { issueId } from '../issues/id.js';
import { mirrorLinks } from '../../sync/records/other-halves.js';
import { parseExternal } from '../issues/relations.js';
import type { Issue, MigrationResult } from '../model/issue-types.js';

const BEADS_FILE = '.beads/issues.jsonl';

/** Repeatable, also on several clones: each Beads issue always gets the same id. `.beads` is only read. */
export async function migrateFromBeads(project: Project, { dryRun = false } = {}): Promise<MigrationResult> {
  const path = join(project.repo.root, BEADS_FILE);
  if (!existsSync(path))
    throw new LedgerError(
      'NOT_FOUND',
      `There is no ${BEADS_FILE} in this repository.`,
      `Have Beads write it with \`bd export -o ${BEADS_FILE}\`.`,
    );
  const file = requireReadable(
    BEADS_FILE,
    TableFile.read(readInputFile(path).bytes).verify(),
    'Mend that line and run the command again. Nothing was migrated.',
  );
  if (file.duplicates.length > 0)
    project.notify({
      level: 'warning',
      message: `${BEADS_FILE} repeats ${file.duplicates.length === 1 ? '1 id' : `${file.duplicates.length} ids`}. The newest of each is migrated.`,
    });
  const records = [...file.rows.values()].map(({ value }) => withFields(value, respelledTimes(value)));
  if (dryRun) return { ...migrate(project, new Draft(await project.read()), records), dry_run: true };
  return project.write((draft) => {
    const value = migrate(project, draft, records);
    return { subject: `Migrate ${value.migrated} issues from Beads`, value };
  });
}

function migrate(project: Project, draft: Draft, records: JsonRecord[]): MigrationResult {
  const live = records.filter(({ status }) => status !== 'tombstone');
  const { ids, fresh } = assignIds(draft, live);
  const result = {
    dry_run: false,
    total: records.length,
    migrated: fresh.size,
    already_migrated: live.length - fresh.size,
    skipped: records.length - live.length,
    links: 0,
  };
  const specs = new Map<string, number>();
  for (const record of live) {
    const id = fresh.get(record.id);
    if (id === undefined) continue;
    let issue = fromBeads(record, id, draft.now);
    for (const { field, target } of beadsLinks(record)) {
      const other = field === 'blocked_by' && parseExternal(target) ? target : ids.get(target);
      if (other === undefined || other === issue.id || (field === 'parentId' && issue.parentId)) continue;
      issue =
        field === 'parentId' ? withFields(issue, { parentId: other }) : withLink<Issue>(issue, field, other, true);
      result.links++;
    }
    draft.put(ISSUES, project.layout.issuesPath(issue.spec_context), inGoOrder(issue));
    specs.set(issue.spec_context, (specs.get(issue.spec_context) ?? 0) + 1);
  }
  mirrorLinks(draft, ISSUES, [...fresh.values()]);
  return { ...result, specs: Object.fromEntries(specs) };
}

/**
 * Our ids by Beads' ids: all of them, and those that are new in this run. An id depends on Beads' id and birth time
 * alone, so clones agree even if a title was edited in between.
 */
function assignIds(draft: Draft, records: JsonRecord[]): { ids: Map<string, string>; fresh: Map<string, string> } {
  const migrated = draft.rowsMentioning(ISSUES, 'original_id').map(({ row }) => row.value);
  const ids = new Map(
    migrated.flatMap(({ id, beads_migration: origin }) => (isObject(origin) ? [[textOf(origin.original_id), id]] : [])),
  );
  const fresh = new Map<string, string>();
  const taken = new Set<string>();
  for (const record of records
    .filter(({ id }) => !ids.has(id))
    .toSorted((first, second) => compareText(first.id, second.id))) {
    for (let instant = parseInstant(birthOf(record)) ?? 0n; ; instant++) {
      const id = issueId('beads', record.id, instant);
      const tombstone = findTombstone(draft, ISSUES, id);
      // It was migrated before, and has been deleted since.
      if (tombstone && sameValue(tombstone.record_created_at, birthOf(record))) break;
      if (tombstone || taken.has(id) || draft.find(ISSUES, id)) continue;
      taken.add(id);
      fresh.set(record.id, id);
      ids.set(record.id, id);
      break;
    }
  }
  return { ids, fresh };
}
