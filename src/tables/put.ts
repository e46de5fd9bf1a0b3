import { fieldOf, withFields } from '../../merge/codec/json.js';
import type { JsonObject } from '../../merge/types.js';
import type { Draft } from '../../sync/records/draft.js';
import { type Declaration, hasShape, readDeclaration } from '../model/declaration.js';
import type { PutResult } from '../model/table-types.js';
import type { Project } from '../project/project.js';
import type { InputRecord } from '../text/records-input.js';
import { computeDefault, newRowId } from './generated-values.js';
import { checkName } from './names.js';
import { storeRows } from './row-rules.js';

/** Adds or replaces whole rows, in one commit or not at all. */
export function putRows(project: Project, name: string, records: readonly InputRecord[]): Promise<PutResult> {
  return project.write((draft) => {
    checkName(draft.base, name);
    const declaration = readDeclaration(draft.base, name);
    const isDeclared = declaration !== undefined && hasShape(declaration);
    const generated: string[] = [];
    const rows = records.map(({ place, value }) => {
      if (!isDeclared) return { place, value };
      const id = value.id ?? newRowId();
      if (id !== value.id && typeof id === 'string') generated.push(id);
      const row = withTextIds(declaration, withFields({ id, ...value }, { id }));
      return { place, value: withDefaults(draft, name, declaration, row) };
    });
    storeRows(draft, name, rows);
    const changes = [...(draft.changes.get(name)?.values() ?? [])];
    const created = changes.filter(({ before }) => !before).length;
    const counts = { created, updated: changes.length - created, unchanged: records.length - changes.length };
    return {
      subject: `Put ${changes.length === 1 ? changes[0]?.after?.row.id : `${changes.length} rows`} into ${name}`,
      value: generated.length > 0 ? { ...counts, generated_ids: generated } : counts,
    };
  });
}

/** Ids are text. SQL turns the 7 of an INTEGER key into "7", and so does this. */
function withTextIds({ references }: Declaration, row: JsonObject): JsonObject {
  const texts = ['id', ...references.map(({ field }) => field)].flatMap((field) => {
    const value = fieldOf(row, field);
    return typeof value === 'number' ? [[field, String(value)] as const] : [];
  });
  return withFields(row, Object.fromEntries(texts));
}

/** A computed default is worked out once for a row, so putting the row again keeps its `created_at`. */
function withDefaults(draft: Draft, table: string, { columns }: Declaration, row: JsonObject): JsonObject {
  const current = typeof row.id === 'string' ? draft.find(table, row.id)?.row.value : undefined;
  const defaults = [...columns]
    .filter(([field]) => fieldOf(row, field) === undefined)
    .map(([field, { default: value, default_sql }]) => {
      if (default_sql === undefined) return [field, value] as const;
      return [field, fieldOf(current, field) ?? computeDefault(field, default_sql)] as const;
    });
  return withFields(row, Object.fromEntries(defaults));
}
