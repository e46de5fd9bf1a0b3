// An issue as the model sees it: named values that are written one at a time.
// Each label and each line of the notes is a fact of its own, so one rule serves fields, sets and texts.

export const ABSENT = '(none)';
export const PRESENT = '(there)';
/** Fields whose values come from a small pool, and so come back. Every other value is a token that is used once. */
export const POOLS = { priority: [1, 2, 3], status: ['open', 'closed'] };

const FIELDS = ['title', 'assignee', 'estimate', 'close_reason', 'priority', 'status'];

/** An issue is known by its time of creation, which survives a rename and tells apart two uses of one id. */
export function keyOf(issue) {
  return issue.created_at;
}

export function tokensIn(value) {
  return JSON.stringify(value ?? '').match(/token-\d+/g) ?? [];
}

export function factsOf(issue = {}) {
  return new Map([
    ...FIELDS.filter((field) => (issue[field] ?? '') !== '').map((field) => [field, String(issue[field])]),
    ...tokensIn(issue.labels).map((token) => [`label ${token}`, PRESENT]),
    ...tokensIn(issue.notes).map((token) => [`note ${token}`, PRESENT]),
  ]);
}

export function valueOf(issue, field) {
  return factsOf(issue).get(field) ?? ABSENT;
}

/** Returns `{ field, seen, value }` for each fact that differs. */
export function changesBetween(before, after) {
  const [old, current] = [factsOf(before), factsOf(after)];
  return [...new Set([...old.keys(), ...current.keys()])]
    .map((field) => ({ field, seen: old.get(field) ?? ABSENT, value: current.get(field) ?? ABSENT }))
    .filter(({ seen, value }) => seen !== value);
}

export function describeChanges(before, after) {
  return changesBetween(before, after)
    .map(({ field, seen, value }) => `${field} ${seen} -> ${value}`)
    .join(', ');
}

export function findIn(issues, key) {
  return issues.find((issue) => keyOf(issue) === key);
}

/** Returns `{ key, before, after }` for each issue whose facts or id differ between two lists. */
export function differingIssues(first, second) {
  return [...new Set([...first, ...second].map(keyOf))]
    .map((key) => ({ key, before: findIn(first, key), after: findIn(second, key) }))
    .filter(({ before, after }) => before?.id !== after?.id || changesBetween(before, after).length > 0);
}
