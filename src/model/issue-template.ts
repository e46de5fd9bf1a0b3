import { textOf } from '../../merge/codec/json.js';
import type { JsonObject } from '../../merge/types.js';

// The sections that Beads asks of each type.
const SECTIONS = new Map([
  ['bug', ['Steps to Reproduce', 'Acceptance Criteria']],
  ['task', ['Acceptance Criteria']],
  ['feature', ['Acceptance Criteria']],
  ['epic', ['Success Criteria']],
]);

/** A section is there when the description names it. The acceptance criteria field serves for either kind of criteria. */
export function missingSections(issue: JsonObject): string[] {
  const description = textOf(issue.description).toLowerCase();
  const hasCriteria = textOf(issue.acceptance_criteria).trim() !== '';
  return (SECTIONS.get(textOf(issue.issue_type)) ?? []).filter(
    (section) => !description.includes(section.toLowerCase()) && !(hasCriteria && section.endsWith('Criteria')),
  );
}
