import { textOf, withFields } from '../../../merge/codec/json.js';
import type { JsonObject } from '../../../merge/types.js';
import type { ChecklistItem, Issue } from '../../model/issue-types.js';
import { invalidField } from '../../text/errors.js';
import { checklistOf } from './status.js';
import type { IssueChanges } from '../write/write-types.js';

/** The issue's definition of done with exactly those items. One that stays keeps its tick. */
export function checklistWith(issue: Issue, texts: readonly string[]): JsonObject | null {
  const items = [...new Set(texts.map((text) => text.trim()).filter(Boolean))].map(
    (item) => checklistOf(issue).find((other) => other.item === item) ?? { item, checked: false },
  );
  return items.length > 0 ? { ...issue.definition_of_done, items } : null;
}

/** Adds items to the definition of done, then changes those that are named. No change moves another's number. */
export function withChecks(issue: Issue, changes: IssueChanges, now: Date): Issue {
  const { addDod = [], checkDod = [], uncheckDod = [], editDod = [], removeDod = [] } = changes;
  if ([addDod, checkDod, uncheckDod, editDod, removeDod].every((list) => list.length === 0)) return issue;
  const before = withAdded(checklistOf(issue), addDod);
  const named = (name: string): ChecklistItem[] => itemsNamed(issue.id, before, name);
  const [toCheck, toUncheck, toRemove] = [checkDod.flatMap(named), uncheckDod.flatMap(named), removeDod.flatMap(named)];
  const texts = new Map(
    editDod.flatMap(({ item, text }) => named(item).map((entry) => [entry, itemText('editDod', text)] as const)),
  );
  const ticked = (entry: ChecklistItem): ChecklistItem => {
    if (toUncheck.includes(entry)) return withFields(entry, { checked: false, verified_at: undefined });
    return toCheck.includes(entry) && !entry.checked
      ? withFields(entry, { checked: true, verified_at: now.toISOString() })
      : entry;
  };
  const items = before
    .filter((entry) => !toRemove.includes(entry))
    .map((entry) => withFields(ticked(entry), { item: texts.get(entry) ?? entry.item }));
  const twice = [...texts.values()].find((text) => items.filter(({ item }) => item === text).length > 1);
  if (twice !== undefined) throw invalidField('editDod', `The definition of done has the item "${twice}" already.`);
  return withFields(issue, {
    definition_of_done: items.length > 0 ? { ...issue.definition_of_done, items } : undefined,
  });
}

function withAdded(items: readonly ChecklistItem[], texts: readonly string[]): ChecklistItem[] {
  const added = [...new Set(texts.map((text) => itemText('addDod', text)))];
  const isNew = (text: string): boolean => !items.some(({ item }) => item === text);
  return [...items, ...added.filter(isNew).map((item) => ({ item, checked: false }))];
}

function itemText(field: string, typed: string): string {
  if (typed.trim() === '') throw invalidField(field, 'An item of the definition of done needs a text.');
  return typed.trim();
}

/** By its text, or else by numbers from 1, as in `2` or `1,3`. */
function itemsNamed(id: string, items: readonly ChecklistItem[], name: string): ChecklistItem[] {
  const byText = items.filter(({ item }) => item === name);
  if (byText.length > 0) return byText;
  const numbers = /^\d+(?:, *\d+)*$/.test(name) ? name.split(',').map(Number) : [];
  const byNumber = numbers.flatMap((number) => items[number - 1] ?? []);
  if (numbers.length > 0 && byNumber.length === numbers.length) return byNumber;
  const known = items.map(({ item }, index) => `${index + 1} "${textOf(item)}"`).join(', ');
  throw invalidField(
    'definition_of_done',
    `The definition of done of ${id} has no item "${name}".`,
    known ? `Its items are: ${known}.` : 'Give it items with --add-dod.',
  );
}
