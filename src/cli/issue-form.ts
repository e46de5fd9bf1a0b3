// An issue as a text for an editor, and back.
import { isObject, textOf } from '../../merge/codec/json.js';
import type { JsonObject } from '../../merge/types.js';
import { formText } from '../issues/views/field-text.js';
import { EDITABLE_FIELDS, type IssueField } from '../model/issue-fields.js';
import type { Issue } from '../model/issue-types.js';
import { invalid } from '../text/errors.js';

/** What was typed for each stored field. */
type Texts = Map<string, string>;

const SECTIONS = EDITABLE_FIELDS.filter(({ kind }) => kind === 'text' || kind === 'checklist');
const LINES = EDITABLE_FIELDS.filter((field) => !SECTIONS.includes(field));
const HEADING = new RegExp(`^=== (${SECTIONS.map(({ label }) => label).join('|')}) ===[ \\t]*$`, 'im');
// A line of a text that would pass for a heading gets a backslash, and so does one that has some already.
const LIKE_A_HEADING = /^(?=\\*=== .* ===)/gm;
const ESCAPE = /^\\(?=\\*=== .* ===)/gm;
const ITEM = /^(?:[-*] +)?(?:\[([ xX]?)\] *)?(.*)$/s;

export function toForm(issue: Issue): string {
  const lines = LINES.map((field) => `${field.label}: ${oneLine(formText(issue, field))}\n`);
  const sections = SECTIONS.map(({ name, kind, label }) => {
    const text = kind === 'checklist' ? checklistText(issue) : textOf(issue[name]);
    return `\n=== ${label} ===\n${text.replace(LIKE_A_HEADING, '\\')}\n`;
  });
  const help = `# ${issue.id}: save and quit to store your changes. An empty file cancels.\n# In the definition of done, each line is an item, and [x] ticks it.\n`;
  return [help, ...lines, ...sections].join('');
}

/** The fields that were changed in the form. One whose line or heading was removed stays as it is. */
export function changesIn(form: string, seen: Issue, now = new Date()): JsonObject {
  const before = parseForm(toForm(seen));
  const changed = [...parseForm(form)].filter(([field, text]) => text !== before.get(field));
  return Object.fromEntries(changed.map(([field, text]) => [field, valueOf(field, text, seen, now)]));
}

function parseForm(form: string): Texts {
  const [head = '', ...parts] = form.replaceAll('\r\n', '\n').split(HEADING);
  const texts: Texts = new Map();
  const add = (fields: readonly IssueField[], name: string, text: string): void => {
    const field = fields.find(({ label }) => label.toLowerCase() === name.toLowerCase())?.name;
    if (field === undefined)
      throw invalid(
        `"${name}" is not a field. Above the first heading go: ${LINES.map(({ label }) => label).join(', ')}.`,
      );
    if (texts.has(field)) throw invalid(`${name} is in the form twice.`);
    texts.set(field, text);
  };
  for (const line of head.split('\n').filter((other) => !/^\s*(?:#|$)/.test(other))) {
    const [name = '', ...value] = line.split(':');
    add(LINES, name.trim(), value.join(':').trim());
  }
  for (let index = 0; index < parts.length; index += 2) {
    const [name = '', text = ''] = parts.slice(index, index + 2);
    add(SECTIONS, name, text.replace(ESCAPE, '').replace(/^\n+/, '').trimEnd());
  }
  return texts;
}

/** Saving cleans and checks the texts. */
function valueOf(field: string, text: string, seen: Issue, now: Date): JsonObject[string] {
  if (field === 'priority' && text === '') throw invalid('The priority is empty. It must be 0 to 5.');
  return field === 'definition_of_done' ? toChecklist(text, seen, now) : text;
}

function checklistText(issue: Issue): string {
  return itemsOf(issue)
    .map(({ item, checked }) => `[${checked ? 'x' : ' '}] ${oneLine(textOf(item))}`)
    .join('\n');
}

function toChecklist(text: string, seen: Issue, now: Date): JsonObject | null {
  const items = text.split('\n').flatMap((line): JsonObject[] => {
    const [, tick = '', item = ''] = ITEM.exec(line.trim()) ?? [];
    if (item === '') return [];
    const checked = tick.toLowerCase() === 'x';
    const known = itemsOf(seen).find((other) => oneLine(textOf(other.item)) === item);
    if (known && Boolean(known.checked) === checked) return [known];
    const { verified_at: _earlier, ...kept } = known ?? { item };
    return [{ ...kept, checked, ...(checked && { verified_at: now.toISOString() }) }];
  });
  return items.length > 0 ? { ...seen.definition_of_done, items } : null;
}

function itemsOf({ definition_of_done: done }: Issue): JsonObject[] {
  return Array.isArray(done?.items) ? done.items.filter(isObject) : [];
}

function oneLine(text: string): string {
  return text.replace(/[\n\r\u2028\u2029]+/g, ' ').trim();
}
