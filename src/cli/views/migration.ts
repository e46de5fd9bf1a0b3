import type { MigrationChange, MigrationReport } from '../../imports/beads/types.js';
import { named } from '../../text/name-in-hints.js';
import { counted, escapeLine, lines } from '../terminal/text.js';

const MOST_LEFT_OUT = 10;
const CHANGES: Record<MigrationChange, string> = {
  deferred: 'deferred: parked in Beads, or not work',
  below_deferred: 'held back by a deferred parent',
  status: 'with another status',
  type: 'with another type',
  priority: 'with another priority',
  title: 'with a title that was cut, trimmed or missing',
  time: 'with a time that was mended or missing',
  field: 'with a field that was reshaped or set aside',
  link_type: 'with a link that is now a plain blocker or "related"',
  second_parent: 'with a second parent, now "related"',
  cycle: 'with a link that closed a cycle, now "related"',
  link_left_out: 'with a link left out: to a missing or deleted issue, or to itself',
  too_long_for_go: "kept whole, but over the 64 KiB that SpecLedger's Go program reads",
  edited_after_deletion: 'in deletions.jsonl, but edited since, and so kept',
  edited_after_migration: 'changed in Beads since they were migrated; that is not brought over',
};

export function migrationSummary(report: MigrationReport): string {
  const { migrated, memories, left_out: leftOut } = report;
  const changes = Object.entries(CHANGES).flatMap(([change, words]) =>
    countLine(report.changes[change as MigrationChange]?.length, words),
  );
  const skipped = [
    ...countLine(report.skipped, 'deleted in Beads'),
    ...countLine(report.already_migrated + report.known_memories, 'migrated before'),
    ...countLine(report.older_versions, 'repeated, of which the newest version counts'),
    ...countLine(leftOut.length, 'unusable:'),
    ...leftOut.slice(0, MOST_LEFT_OUT).map(({ place, reason }) => `         ${escapeLine(`${place}: ${reason}`)}`),
  ];
  const andMemories = memories > 0 ? `, and ${counted(memories, 'memory', 'memories')}` : '';
  return lines(
    `Read ${escapeLine(report.files.join(' and '))}. Beads' files are as they were.`,
    `${report.dry_run ? 'Would migrate' : 'Migrated'} ${counted(migrated, 'issue')} with ${counted(report.links, 'link')}${andMemories}.`,
    Object.entries(report.specs).map(([spec, count]) => `  ${spec}: ${count}`),
    changes.length > 0 && ['Issues that differ from Beads (--json names them):', ...changes],
    skipped.length > 0 && ['Left out:', ...skipped],
    leftOut.length > MOST_LEFT_OUT && `         and ${leftOut.length - MOST_LEFT_OUT} more, which --json lists`,
    nextStep(report),
  );
}

function countLine(count: number | undefined, words: string): string[] {
  return count ? [`${String(count).padStart(7)}  ${words}`] : [];
}

function nextStep({ total, migrated, memories, dry_run: isDryRun }: MigrationReport): string | false {
  if (total === 0) return 'If Beads holds issues, run `bd export -o .beads/issues.jsonl` first.';
  return !isDryRun && migrated + memories > 0 && named('The old ids keep working. Run `sl sync` to publish.');
}
