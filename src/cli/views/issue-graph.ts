import { stringsOf } from '../../../merge/codec/json.js';
import type { Issue } from '../../model/issue-types.js';
import { escapeLine, lines } from '../terminal/text.js';
import { factsOf } from './issue-line.js';

/** Arrows go from a blocker to what it blocks. Nodes are numbered, since an id from a file may hold anything. */
export function drawGraph(issues: readonly Issue[], format: 'mermaid' | 'dot'): string {
  const names = new Map(
    issues.map(({ id }, index) => [id, /^SL-[0-9a-f]{6}$/.test(id) ? id.replace('-', '_') : `n${index}`]),
  );
  const edges = issues.flatMap((issue) =>
    stringsOf(issue.blocked_by).flatMap((id) => (names.has(id) ? [[names.get(id), names.get(issue.id)]] : [])),
  );
  const labelOf = (issue: Issue): string[] => [`${escapeLine(issue.id)} ${escapeLine(issue.title)}`, factsOf(issue)];
  if (format === 'dot') {
    const node = (issue: Issue): string =>
      `  ${names.get(issue.id)} [label="${labelOf(issue)
        .map((line) => line.replace(/["\\]/g, '\\$&'))
        .join('\\n')}"${issue.status === 'closed' ? ', color=gray, fontcolor=gray' : ''}];`;
    return lines(
      'digraph issues {',
      '  rankdir=LR;',
      '  node [shape=box];',
      issues.map(node),
      edges.map(([from, to]) => `  ${from} -> ${to};`),
      '}',
    );
  }
  const node = (issue: Issue): string =>
    `  ${names.get(issue.id)}["${labelOf(issue).map(forMermaid).join('<br/>')}"]${issue.status === 'closed' ? ':::closed' : ''}`;
  return lines(
    'flowchart LR',
    issues.map(node),
    edges.map(([from, to]) => `  ${from} --> ${to}`),
    '  classDef closed fill:#eee,color:#777',
  );
}

function forMermaid(text: string): string {
  return text.replace(/["#&<>`%[\]{}|\\;]/g, (character) => `#${character.charCodeAt(0)};`);
}
