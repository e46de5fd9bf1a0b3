// Moves a Beads project into the ledger. Whatever it has to change or leave out, it counts.
import { existsSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { isObject, stringsOf, withFields } from '../../../merge/codec/json.js';
import { compareInstants } from '../../../merge/instant.js';
import type { JsonRecord } from '../../../merge/types.js';
import { currentBranch } from '../../../sync/git/refs.js';
import { Draft } from '../../../sync/records/draft.js';
import { mirrorLinks } from '../../../sync/records/links/other-halves.js';
import { inGoOrder } from '../../issues/rules/fields.js';
import { issueOf } from '../../issues/query/find.js';
import { isDeferred } from '../../issues/rules/readiness.js';
import { identify } from '../../memory/add.js';
import { GO_LINE_LIMIT } from '../../model/go-program.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import type { Project } from '../../project/project.js';
import { fromBeads } from './convert.js';
import { assignIds } from './ids.js';
import { convertLinks, type Link, withHalf } from './links.js';
import { migrateMemories, type Origin } from './memories.js';
import { type BeadsData, lastChange, readBeads } from './read.js';
import type { CountChange, MigrationChange, MigrationOptions, MigrationReport } from './types.js';
import { isParked, wordOf } from './values.js';

/** Repeatable, also on several clones: each Beads issue always gets the same id. Beads' files are only read. */
export async function migrateFromBeads(
  project: Project,
  { file, dryRun = false }: MigrationOptions = {},
): Promise<MigrationReport> {
  const { repo } = project;
  const data =
    file === undefined
      ? readBeads(join(repo.root, '.beads'), true, (path) => relative(repo.root, path))
      : readBeads(file, existsSync(file) && statSync(file).isDirectory(), (path) => path);
  const origin = { project_id: await identify(project), branch: currentBranch(repo) ?? 'HEAD' };
  if (dryRun) return { ...migrate(project, new Draft(await project.read()), data, origin), dry_run: true };
  return project.write((draft) => {
    const value = migrate(project, draft, data, origin);
    return { subject: `Migrate ${value.migrated} ${value.migrated === 1 ? 'issue' : 'issues'} from Beads`, value };
  });
}

function migrate(project: Project, draft: Draft, data: BeadsData, origin: Origin): MigrationReport {
  const changes = new Map<MigrationChange, Set<string>>();
  const count: CountChange = (change, id) => void changes.set(change, (changes.get(change) ?? new Set()).add(id));
  const live = data.records.filter((record) => !isDeleted(record, data));
  const { ids, fresh } = assignIds(draft, live);
  const records = live.filter(({ id }) => fresh.has(id));
  for (const { id } of records) if (data.deletions.has(id)) count('edited_after_deletion', id);
  for (const record of data.records)
    if (isEditedSinceMigration(draft, record, ids.get(record.id))) count('edited_after_migration', record.id);

  const links = convertLinks(records, ids, draft.finder(ISSUES), count);
  const converted = records.flatMap((record) => {
    const id = fresh.get(record.id);
    return id === undefined ? [] : { record, issue: fromBeads(record, id, draft.now, count) };
  });
  const specs = store(project, draft, converted, links);
  for (const [beadsId, id] of fresh) for (const change of changesAfterLinking(draft, id)) count(change, beadsId);
  const memories = migrateMemories(draft, data.memories, origin);
  return {
    dry_run: false,
    total: data.records.length,
    migrated: fresh.size,
    already_migrated: live.length - fresh.size,
    skipped: data.records.length - live.length,
    links: links.length,
    specs,
    files: data.files,
    older_versions: data.olderVersions,
    memories: memories.added,
    known_memories: memories.known,
    changes: Object.fromEntries([...changes].map(([change, beadsIds]) => [change, [...beadsIds]])),
    left_out: [...data.leftOut, ...memories.leftOut],
    id_mapping: Object.fromEntries(ids),
  };
}

/** An issue that was edited after its line in `deletions.jsonl` has come back. */
function isDeleted(record: JsonRecord, { deletions }: BeadsData): boolean {
  if (['tombstone', 'deleted'].includes(wordOf(record.status))) return true;
  const time = deletions.get(record.id);
  return deletions.has(record.id) && (time === undefined || compareInstants(lastChange(record), time) <= 0);
}

function isEditedSinceMigration(draft: Draft, record: JsonRecord, id: string | undefined): boolean {
  const migrated = id === undefined ? undefined : draft.find(ISSUES, id)?.row.value;
  if (!migrated || !isObject(migrated.beads_migration)) return false;
  // The export may have been behind Beads' database, so an edit can be older than the migration.
  const known = [migrated.updated_at, migrated.beads_migration.migrated_at];
  return known.some((time) => compareInstants(lastChange(record), time) > 0);
}

/** Returns how many issues went into each spec. */
function store(
  { layout }: Project,
  draft: Draft,
  converted: readonly { record: JsonRecord; issue: Issue }[],
  links: readonly Link[],
): Record<string, number> {
  const issues = new Map(converted.map(({ issue }) => [issue.id, issue]));
  for (const link of links) {
    const issue = issues.get(link.from) ?? issues.get(link.to);
    if (issue) issues.set(issue.id, withHalf(issue, link));
  }
  const isOpen = (id: string): boolean => {
    const other = issues.get(id) ?? draft.find(ISSUES, id)?.row.value;
    return other !== undefined && other.status !== 'closed';
  };
  const specs: Record<string, number> = {};
  for (const { record, issue: unlinked } of converted) {
    const linked = issues.get(unlinked.id) ?? unlinked;
    const isHeld = isParked(record, stringsOf(linked.blocked_by).some(isOpen), draft.now);
    const issue = isHeld ? withFields(linked, { deferred: true }) : linked;
    draft.put(ISSUES, layout.issuesPath(issue.spec_context), inGoOrder(issue));
    specs[issue.spec_context] = (specs[issue.spec_context] ?? 0) + 1;
  }
  mirrorLinks(draft, ISSUES, [...issues.keys()]);
  return specs;
}

/** What shows only once all issues and links are in place. */
function changesAfterLinking(draft: Draft, id: string): MigrationChange[] {
  const placed = draft.find(ISSUES, id);
  if (!placed) return [];
  const found: MigrationChange[] = placed.row.bytes.length >= GO_LINE_LIMIT ? ['too_long_for_go'] : [];
  if (issueOf(placed).status === 'closed') return found;
  // A set's loop also visits what is added meanwhile, and each id only once.
  const lineage = new Set([id]);
  for (const member of lineage) {
    const next = draft.find(ISSUES, member);
    const issue = next && issueOf(next);
    if (issue && issue.status !== 'closed' && isDeferred(issue, draft.now))
      return [...found, member === id ? 'deferred' : 'below_deferred'];
    if (issue?.parentId) lineage.add(issue.parentId);
  }
  return found;
}
