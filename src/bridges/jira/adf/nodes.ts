export interface Mark {
  type: string;
  attrs?: Record<string, unknown>;
}

/** A node of the Atlassian Document Format. Jira adds types from time to time, so they are not listed. */
export interface AdfNode extends Mark {
  content?: AdfNode[];
  marks?: Mark[];
  text?: string;
  version?: number;
}

export const EMPHASES = ['strong', 'em', 'strike'];
export const LINE_BREAK: AdfNode = { type: 'hardBreak' };

/** Jira refuses an empty text node. */
export function textNodes(text: string, marks: Mark[] = []): AdfNode[] {
  if (text === '') return [];
  return [marks.length === 0 ? { type: 'text', text } : { type: 'text', text, marks }];
}

export function paragraph(content: AdfNode[]): AdfNode {
  return { type: 'paragraph', content };
}

export function childrenOf(node: AdfNode | null | undefined): AdfNode[] {
  return node?.content ?? [];
}

export function attribute(node: Mark | undefined, name: string): string | undefined {
  const value = node?.attrs?.[name];
  return (typeof value === 'string' && value !== '') || typeof value === 'number' ? String(value) : undefined;
}

export function markOf(node: AdfNode | undefined, type: string): Mark | undefined {
  return node?.marks?.find((mark) => mark.type === type);
}

export function linkTo(href: string, title?: string): Mark {
  return { type: 'link', attrs: title === undefined ? { href } : { href, title } };
}

export function holdsInline({ type }: AdfNode): boolean {
  return ['paragraph', 'heading', 'taskItem', 'decisionItem'].includes(type);
}

export function isCell({ type }: AdfNode): boolean {
  return type === 'tableCell' || type === 'tableHeader';
}

export function wordsOf(node: AdfNode): string {
  return node.text ?? childrenOf(node).map(wordsOf).join('');
}

/** The lines of several paragraphs, for a node that takes only one. */
export function asOneParagraph(blocks: AdfNode[]): AdfNode[] {
  return blocks.flatMap((block, index) => [...(index === 0 ? [] : [LINE_BREAK]), ...childrenOf(block)]);
}

/** Cuts a list wherever the key changes. */
export function runsOf<T>(items: T[], keyOf: (item: T) => unknown): [T, ...T[]][] {
  const runs: [T, ...T[]][] = [];
  for (const item of items) {
    const last = runs.at(-1);
    if (last && keyOf(last[0]) === keyOf(item)) last.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** Joins neighbouring texts that look alike, and puts their marks in one order. */
export function joinTexts(nodes: AdfNode[]): AdfNode[] {
  const sorted = (node: AdfNode): Mark[] => (node.marks ?? []).toSorted((a, b) => (a.type < b.type ? -1 : 1));
  const runs = runsOf(nodes, (node) => (node.type === 'text' ? JSON.stringify(sorted(node)) : Symbol()));
  return runs.flatMap((run) => (run[0].type === 'text' ? textNodes(run.map(wordsOf).join(''), sorted(run[0])) : run));
}
