import { isObject, parseJson, textOf, withFields } from '../../../merge/codec/json.js';
import { messageOf } from '../../../merge/error.js';
import { parseInstant } from '../../../merge/instant.js';
import type { JsonObject } from '../../../merge/types.js';
import { ISSUE_FIELDS } from '../../model/issue-fields.js';
import { invalid } from '../../text/errors.js';
import type { Cells } from './cells.js';
import { readComments } from './foreign-row.js';
import { FIELD_COLUMNS, fromCell, OTHER_FIELDS, TIME_COLUMNS } from '../../issues/views/csv-columns.js';
import { priorityNamed, statusNamed, typeNamed } from './vocabulary.js';

/** An empty cell can't clear these. */
const REQUIRED = new Set([
  ...ISSUE_FIELDS.flatMap(({ name, isRequired }) => (isRequired ? name : [])),
  'priority',
  'spec_context',
]);
const WORDS = { status: statusNamed, priority: priorityNamed, issue_type: typeNamed };

/** A row that has one of our ids. A field whose cell is empty is there as `undefined`, which clears it. */
export function readOwnRow(cells: Cells): JsonObject {
  const others = cells.at(OTHER_FIELDS, () => readOtherFields(cells.first(OTHER_FIELDS)));
  const fields: JsonObject = {
    ...withFields({}, { external_ref: cells.first('external_ref'), comments: readComments(cells) }),
    ...others,
  };
  for (const field of FIELD_COLUMNS) {
    const cell = cells.raw(field);
    if (cell === undefined) continue;
    const isRepeated = cells.all(field).length > 1 && !REQUIRED.has(field) && field !== 'parentId';
    let value = fromCell(field, isRepeated ? cells.all(field).join(', ') : cell, others);
    if (TIME_COLUMNS.includes(field) && parseInstant(value) === undefined) value = cells.date(field);
    if (value !== undefined || !REQUIRED.has(field)) fields[field] = value;
  }
  for (const [field, named] of Object.entries(WORDS))
    if (fields[field] !== undefined) fields[field] = named(textOf(fields[field])) ?? fields[field];
  return fields;
}

export function readOtherFields(cell = '{}'): JsonObject {
  const hint = 'Put back what the export wrote there, or empty the cell. Nothing was written.';
  let value;
  try {
    value = parseJson(cell);
  } catch (error) {
    throw invalid(`not valid JSON (${messageOf(error)}).`, hint);
  }
  if (!isObject(value)) throw invalid('not a JSON object.', hint);
  return value;
}
