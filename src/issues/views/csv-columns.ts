// An issue as a row of CSV, and a cell as a value again.
import { fieldOf, stringsOf, textOf } from '../../../merge/codec/json.js';
import { sameValue } from '../../../merge/equality.js';
import type { Json, JsonObject } from '../../../merge/types.js';
import { ADDED_FIELDS, namesOfKind } from '../../model/issue-fields.js';
import type { Issue } from '../../model/issue-types.js';
import { orRefusal } from '../../text/errors.js';
import { guardFormula, unguardFormula } from '../../text/formula-guard.js';
import { splitList } from '../../text/input.js';
import { checklistOf } from '../rules/status.js';
import { parseMinutes } from '../rules/values.js';

export const LINK_COLUMNS = ['blocked_by', 'blocks', 'related'];
export const TIME_COLUMNS = namesOfKind('time');
export const TEXT_COLUMNS = ['close_reason', ...namesOfKind('text')];
const LIST_COLUMNS = namesOfKind('words', 'issues');
// Scripts may read columns by their place, so these never move.
const FIRST_COLUMNS = [
  'id title status priority issue_type spec_context assignee labels parentId blocked_by blocks related',
  'created_at updated_at closed_at close_reason description design notes acceptance_criteria definition_of_done',
].flatMap((names) => names.split(' '));
export const FIELD_COLUMNS = [...FIRST_COLUMNS, ...ADDED_FIELDS.map(({ name }) => name)];
/** JSON with the fields that have no column, and those that their cell can't spell, such as the label "a, b". */
export const OTHER_FIELDS = 'other_fields';
export const COLUMNS = [...FIELD_COLUMNS, OTHER_FIELDS];

export function toCells(issue: Issue): unknown[] {
  const others = Object.entries(issue).filter(
    ([field, value]) => !FIELD_COLUMNS.includes(field) || !sameValue(value, afterRoundTrip(field, value)),
  );
  return [
    ...FIELD_COLUMNS.map((field) => toCell(field, issue[field])),
    others.length > 0 ? Object.fromEntries(others) : undefined,
  ];
}

/** The value of a cell. Its exact form in `others` counts only while nobody has edited the cell. */
export function fromCell(field: string, cell: string, others: JsonObject = {}): Json | undefined {
  const [value, exact] = [readCell(field, cell), fieldOf(others, field)];
  return exact !== undefined && sameValue(value, afterRoundTrip(field, exact)) ? exact : value;
}

function toCell(field: string, value: Json | undefined): Json | undefined {
  if (field === 'definition_of_done')
    return checklistOf({ definition_of_done: value } as Issue)
      .map(({ item, checked }) => `[${checked ? 'x' : ' '}] ${textOf(item)}`)
      .join('\n');
  return Array.isArray(value) ? stringsOf(value).join(', ') : value;
}

function afterRoundTrip(field: string, value: Json | undefined): Json | undefined {
  const saved = Buffer.from(guardFormula(textOf(toCell(field, value)))).toString();
  return readCell(field, saved.replace(/\r*\n|\r/g, '\n'));
}

function readCell(field: string, cell: string): Json | undefined {
  // White space around several lines is the author's, as in indented code. Around one line it is padding.
  const keepsSpace = TEXT_COLUMNS.includes(field) && cell.includes('\n');
  const text = unguardFormula(keepsSpace ? cell : cell.trim());
  if (text === '') return undefined;
  if (LIST_COLUMNS.includes(field)) return splitList([text]);
  if (field === 'definition_of_done') return { items: readChecklist(text) };
  if (field === 'estimated_minutes') return readMinutes(text);
  return field === 'priority' && /^\d$/.test(text) ? Number(text) : text;
}

/** What is neither minutes nor a span stays as it was written. */
function readMinutes(text: string): Json {
  const minutes = orRefusal(() => parseMinutes('estimate', text));
  return typeof minutes === 'number' ? minutes : text;
}

/** Where items have boxes, a line with none continues the item above. */
function readChecklist(text: string): JsonObject[] {
  const box = /^(?:[-*] )?\[([ x]?)\] ?/i;
  const items = text.split(box.test(text) ? /\n(?=(?:[-*] )?\[[ x]?\])/i : /\n+/);
  return items.map((item) => ({ item: item.replace(box, ''), checked: box.exec(item)?.[1]?.toLowerCase() === 'x' }));
}
