import { stringsOf, textOf } from '../../../merge/codec/json.js';
import { isEmpty } from '../../../merge/equality.js';
import type { Tree } from '../../../sync/records/tree.js';
import { blockedIds, relatedIds } from '../../issues/relations.js';
import { childrenOf, lookUpIn } from '../../issues/show.js';
import { checklistOf } from '../../issues/status.js';
import { GO_FIELDS, LINK_FIELDS } from '../../model/issues-table.js';
import type { Issue } from '../../model/issue-types.js';
import { style } from '../terminal/style.js';
import { escapeBlock, escapeLine, indent, lines, preview, shortTime } from '../terminal/text.js';
import { factsOf, statusPaint } from './issue-line.js';

const SHOWN = new Set<string>([
  ...GO_FIELDS.filter((field) => field !== 'beads_migration'),
  ...LINK_FIELDS,
  'close_reason',
  'step_type',
]);

export function issueDetails(issue: Issue, tree: Tree): string {
  const lookUp = lookUpIn(tree);
  const links = (ids: string[]): string =>
    lines(
      ids.map((id) => {
        const other = lookUp(id);
        return `${style.cyan(escapeLine(id))}${other ? `  ${statusPaint(other.status)(escapeLine(other.status))}  ${escapeLine(other.title)}` : ''}`;
      }),
    );
  const facts = {
    Spec: escapeLine(issue.spec_context),
    Assignee: escapeLine(issue.assignee),
    Labels: escapeLine(stringsOf(issue.labels).join(', ')),
    Created: shortTime(issue.created_at),
    Updated: shortTime(issue.updated_at),
    Closed: [shortTime(issue.closed_at), escapeLine(issue.close_reason)].filter(Boolean).join('  '),
  };
  const sections = {
    Description: escapeBlock(issue.description),
    'Acceptance criteria': escapeBlock(issue.acceptance_criteria),
    'Definition of done': lines(
      checklistOf(issue).map(({ item, checked }) => `[${checked ? 'x' : ' '}] ${escapeLine(item)}`),
    ),
    Design: escapeBlock(issue.design),
    Notes: escapeBlock(issue.notes),
    Parent: links(stringsOf(issue.parentId)),
    Children: links(childrenOf(tree, issue.id).map(({ id }) => id)),
    'Blocked by': links(stringsOf(issue.blocked_by)),
    Blocks: links(blockedIds(issue, lookUp)),
    Related: links(relatedIds(issue, lookUp)),
    'Discovered from': links(stringsOf(issue.discovered_from)),
    'Other fields': lines(
      Object.entries(issue).flatMap(([field, value]) =>
        SHOWN.has(field) || isEmpty(value) ? [] : `${escapeLine(field)}: ${preview(value, 400)}`,
      ),
    ),
  };
  return lines(
    `${style.cyan(escapeLine(issue.id))}  ${style.bold(escapeLine(textOf(issue.title)))}`,
    statusPaint(issue.status)(factsOf(issue)),
    Object.entries(facts).flatMap(([name, value]) => (value ? `${style.dim(`${name}:`.padEnd(10))}${value}` : [])),
    Object.entries(sections).flatMap(([name, body]) => (body ? ['', style.bold(name), indent(body)] : [])),
  );
}
