import type { JsonObject, JsonRecord } from '../../../merge/types.js';
import type { PutResult, TableInfo, TableRules } from '../../model/table-types.js';
import type { SqlOptions, TableSchema } from '../../sql/types.js';
import { operation, reading } from '../operation.js';
import { recordFields } from './fields.js';

/** @internal */
export const TABLE_OPERATIONS = {
  'tables.list': reading({
    method: [],
    run: async (project) => (await import('../../tables/tables.js')).listTables(await project.read()),
  }),
  'tables.rows': reading({
    method: ['table', '...'],
    input: (is) => ({ table: is.text, asOf: is.optionalText }),
    run: async (project, { table, asOf }) =>
      (await import('../../tables/tables.js')).readRows(await project.read(asOf), table),
  }),
  'tables.get': reading({
    method: ['table', 'id', '...'],
    input: (is) => ({ table: is.text, id: is.text, asOf: is.optionalText }),
    run: async (project, { table, id, asOf }) =>
      (await import('../../tables/tables.js')).requireRow(await project.read(asOf), table, id),
  }),
  'tables.put': operation({
    method: ['table', 'records'],
    writes: 'records',
    input: (is) => ({ table: is.text, ...recordFields(is) }),
    async run(project, input) {
      const { fromRecords } = await import('../../text/records-input.js');
      return (await import('../../tables/put.js')).putRows(project, input.table, fromRecords('rows', input));
    },
  }),
  'tables.delete': operation({
    method: ['table', 'ids'],
    writes: 'records',
    input: (is) => ({ table: is.text, ids: is.texts }),
    run: async (project, { table, ids }) => (await import('../../tables/tables.js')).deleteRows(project, table, ids),
  }),
  'tables.define': operation({
    method: ['table', '...'],
    writes: 'records',
    input: (is) => ({
      table: is.text,
      sets: is.optionalTexts,
      texts: is.optionalTexts,
      references: is.optionalTexts,
      cascades: is.optionalTexts,
      columns: is.optionalTexts,
      unique: is.optionalTexts,
    }),
    run: async (project, { table, ...rules }) =>
      (await import('../../tables/define.js')).defineTable(project, table, rules),
  }),
  'tables.schema': reading({
    method: ['...'],
    input: (is) => ({ asOf: is.optionalText }),
    run: async (project, { asOf }) => (await import('../../sql/schema.js')).describeSchema(await project.read(asOf)),
  }),
  sql: operation({
    method: ['query', '...'],
    writes: 'ledger',
    input: (is) => ({
      query: is.text,
      params: is.optional(is.either<unknown, unknown>(is.list(is.json), is.record, 'a list or an object')),
      asOf: is.optionalText,
    }),
    run: async (project, { query, params, asOf }) =>
      (await import('../../sql/run.js')).runSql(project, query, { params: params as SqlOptions['params'], asOf }),
    didWrite: ({ changes }) => changes !== null,
  }),
};

export interface TablesApi {
  list(): Promise<TableInfo[]>;
  rows(table: string, options?: { asOf?: string }): Promise<JsonRecord[]>;
  get(table: string, id: string, options?: { asOf?: string }): Promise<JsonRecord>;
  put(table: string, rows: JsonObject[]): Promise<PutResult>;
  delete(table: string, ids: string[]): Promise<JsonRecord[]>;
  /** The tables and columns that SQL can use. */
  schema(options?: { asOf?: string }): Promise<TableSchema[]>;
  define(table: string, rules: TableRules): Promise<TableInfo>;
}
