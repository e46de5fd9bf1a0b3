// Patterns are kept as text, since lines, lists and ranges are all built from them. They match in any letter case.
const SUFFIX = String.raw`(?:[a-z]{1,2}\d*)?(?:[._-](?:\d+[a-z]?|[a-z])(?![a-z\d]))*(?![a-z\d])`;

// Tasks that are added later often get a series of their own. TC01 and TS01 are test cases and scenarios.
const OWN_SERIES = String.raw`t(?![cs])[a-z](?=\d\d)|t-[a-z][a-z\d]*-`;

/** T001, T012a, T001.1, T-001, TASK-001, Task 1.2, TR01 and T-EXTRA-1. */
export const TASK_KEY = String.raw`(?:task[-_ ]?|t-?|${OWN_SERIES})\d+${SUFFIX}`;

/** For a plan with none of those: 1.2, 3. and B001. Beside them, FR-001 and SC-002 would be no tasks. */
export const OTHER_KEY = String.raw`(?:[a-z]{1,5}-?\d+|\d+(?=\.))${SUFFIX}`;

export const RANGE_MARK = String.raw`\s*(?:[-‐‑–—−~〜～…]|\.{2,3}|\b(?:through|thru|to)\b)\s*`;

/** T012A, t12a and T-012a are one key. */
export function canonicalKey(key: string): string {
  return key
    .toLowerCase()
    .replace(/^task/, 't')
    .replace(/^([a-z]*)[-_ ]?0*(?=\d)/, '$1');
}

/** T9 comes before T10, and T10 before T10a. */
export const compareKeys = new Intl.Collator('en', { numeric: true }).compare;

/** T012a and T012.1 are parts of T012, and T0120 is not. Both keys are canonical. */
export function isPartOf(part: string, whole: string): boolean {
  return part.startsWith(whole) && /^\D/.test(part.slice(whole.length));
}
