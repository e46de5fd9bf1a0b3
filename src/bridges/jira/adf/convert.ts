// src/bridges/jira/adf converts between Markdown and the Atlassian Document Format, in which Jira holds all text.
import { linkUrls, unlinkUrls } from './bare-urls.js';
import { fit } from './fit.js';
import { Placeholders } from './placeholders.js';
import { type AdfNode, attribute, childrenOf, isCell } from './nodes.js';
import { readMarkdown } from './read-markdown.js';
import { restore } from './restore.js';
import { reuse } from './reuse.js';
import { writeMarkdown } from './write-markdown.js';

export function toMarkdown(document: AdfNode | null | undefined): string {
  return writeMarkdown(new Placeholders().hide(childrenOf(document)).map(unlinkUrls));
}

/** `previous` is what Jira holds now. All of it that the edit didn't touch stays as it is. */
export function toDocument(markdown: string, previous?: AdfNode | null): AdfNode {
  const placeholders = new Placeholders();
  placeholders.hide(childrenOf(previous));
  const blocks = fit(restore(readMarkdown(markdown), placeholders), 'doc').flatMap(linkUrls);
  return { type: 'doc', version: 1, content: reuse(blocks, childrenOf(previous), textOf) };
}

/** Whether two texts differ only in what Jira doesn't hold, as `* a` and `- a` do. */
export function isSameText(first: string, second: string): boolean {
  return first === second || canonical(first) === canonical(second);
}

function canonical(markdown: string): string {
  const unnumbered = markdown.replace(/(\(jira:\w+\/[\da-f]{8})-\d+\)/g, '$1)');
  return toMarkdown({ type: 'doc', content: fit(readMarkdown(unnumbered), 'doc') });
}

/** The same for two nodes that Markdown can't tell apart. */
function textOf(node: AdfNode): string {
  if (node.type === 'tableRow') return JSON.stringify(childrenOf(node).map(textOf));
  if (node.type === 'listItem') return toMarkdown(node);
  if (isCell(node)) return [attribute(node, 'colspan') ?? 1, attribute(node, 'rowspan') ?? 1, toMarkdown(node)].join();
  const isTask = node.type === 'taskItem' || node.type === 'blockTaskItem';
  return toMarkdown({ type: 'doc', content: [isTask ? { type: 'taskList', content: [node] } : node] });
}
