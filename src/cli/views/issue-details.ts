import { stringsOf, textOf } from '../../api/terms/basics.js';
import type { IssueDetails, LinkedIssue } from '../../api/terms/types.js';
import { style } from '../terminal/style.js';
import { escapeBlock, escapeLine, indent, lines, preview, shortTime } from '../terminal/text.js';
import { factsOf, statusPaint } from './issue-line.js';

export function issueDetails({ issue, checklist, links, other_fields: otherFields }: IssueDetails): string {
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
    'Definition of done': lines(checklist.map(({ item, checked }) => `[${checked ? 'x' : ' '}] ${escapeLine(item)}`)),
    Design: escapeBlock(issue.design),
    Notes: escapeBlock(issue.notes),
    Parent: linkLines(links.parent),
    Children: linkLines(links.children),
    'Blocked by': linkLines(links.blocked_by),
    Blocks: linkLines(links.blocks),
    Related: linkLines(links.related),
    'Discovered from': linkLines(links.discovered_from),
    'Other fields': lines(otherFields.map((field) => `${escapeLine(field)}: ${preview(issue[field], 400)}`)),
  };
  return lines(
    `${style.cyan(escapeLine(issue.id))}  ${style.bold(escapeLine(textOf(issue.title)))}`,
    statusPaint(issue.status)(factsOf(issue)),
    Object.entries(facts).flatMap(([name, value]) => (value ? `${style.dim(`${name}:`.padEnd(10))}${value}` : [])),
    Object.entries(sections).flatMap(([name, body]) => (body ? ['', style.bold(name), indent(body)] : [])),
  );
}

function linkLines(linked: readonly LinkedIssue[]): string {
  return lines(
    linked.map(({ id, found }) => {
      const facts = found ? `  ${statusPaint(found.status)(escapeLine(found.status))}  ${escapeLine(found.title)}` : '';
      return style.cyan(escapeLine(id)) + facts;
    }),
  );
}
