import { fieldOf, isObject, stringsOf, textOf, withFields } from '../../merge/codec/json.js';
import { isEmpty } from '../../merge/equality.js';
import type { JsonObject, JsonRecord } from '../../merge/types.js';
import { inGoOrder } from '../issues/fields.js';
import { LINK_FIELDS } from '../model/issues-table.js';
import { type Issue, ISSUE_TYPES } from '../model/issue-types.js';
import { fitsField } from '../issues/validate.js';
import { fitTitle, isSpecName, MIGRATED_SPEC } from '../issues/values.js';

type LinkField = (typeof LINK_FIELDS)[number];

const STATUS_OF = new Map([
  ['in_progress', 'in_progress'],
  ['hooked', 'in_progress'],
  ['closed', 'closed'],
]);
const FIELD_OF_DEPENDENCY = new Map<string, LinkField>([
  ['blocks', 'blocked_by'],
  ['parent-child', 'parentId'],
  ['related', 'related'],
  ['relates-to', 'related'],
  ['discovered-from', 'discovered_from'],
]);
// Beads' fields that mean something else here, or hold Beads' ids.
const SET_ASIDE = ['type', 'dependencies', 'beads_migration', 'renamed_from', 'step_type', ...LINK_FIELDS];
const EPOCH = '1970-01-01T00:00:00Z';

/** A Beads record's links, from either of its two shapes, by Beads' ids. */
export function beadsLinks(record: JsonRecord): { field: LinkField; target: string }[] {
  const dependencies = (Array.isArray(record.dependencies) ? record.dependencies : [])
    .filter(isObject)
    .flatMap((dependency) => {
      const field = FIELD_OF_DEPENDENCY.get(textOf(dependency.type) || 'blocks');
      return field && (dependency.issue_id ?? record.id) === record.id
        ? { field, target: textOf(dependency.depends_on_id) }
        : [];
    });
  return [
    ...dependencies,
    ...LINK_FIELDS.flatMap((field) => stringsOf(record[field]).map((target) => ({ field, target }))),
  ];
}

/** The issue without its links. Each value that has no equal here is kept under `beads_migration.original`. */
export function fromBeads(record: JsonRecord, id: string, now: Date): Issue {
  const type = textOf(record.issue_type ?? record.type);
  const created = birthOf(record);
  const converted: JsonObject = {
    title: fitTitle(textOf(record.title)) || fitTitle(`Untitled (${record.id})`),
    status: STATUS_OF.get(textOf(record.status).trim().toLowerCase()) ?? 'open',
    // Beads leaves out a priority of 0.
    priority: Math.min(5, Math.max(0, Math.round(Number(textOf(record.priority).replace(/^p/i, ''))) || 0)),
    issue_type: ISSUE_TYPES.find((known) => known === type.toLowerCase()) ?? 'task',
    spec_context:
      stringsOf(record.labels)
        .flatMap((label) => /^spec:(.+)$/.exec(label)?.[1] ?? [])
        .find(isSpecName) ?? MIGRATED_SPEC,
    created_at: created,
    updated_at: fitsField('updated_at', record.updated_at) ? record.updated_at : created,
  };
  const given: JsonObject = { ...record, issue_type: type };
  const replaced = Object.keys(given).filter((field) => {
    if (field === 'id' || (field === 'type' && record.issue_type === undefined)) return false;
    return Object.hasOwn(converted, field)
      ? converted[field] !== given[field]
      : SET_ASIDE.includes(field) || !fitsField(field, fieldOf(given, field));
  });
  const original = Object.fromEntries(
    replaced.map((field) => [field, fieldOf(given, field)] as const).filter(([, value]) => !isEmpty(value)),
  );
  const migration = {
    original_id: record.id,
    migrated_at: now.toISOString(),
    ...(Object.keys(original).length > 0 && { original }),
  };
  const cleared = Object.fromEntries(['type', ...replaced].map((field) => [field, undefined]));
  return inGoOrder(withFields(record, { ...cleared, ...converted, id, beads_migration: migration })) as Issue;
}

/** Never the time of migration, which would differ between clones. */
export function birthOf(record: JsonRecord): string {
  return textOf([record.created_at, record.updated_at].find((time) => fitsField('created_at', time))) || EPOCH;
}
