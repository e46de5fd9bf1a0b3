import type { AdfNode, Mark } from '../../../../src/bridges/jira/adf/nodes.js';

type Child = AdfNode | string;

export const text = (words: string, ...marks: (Mark | string)[]): AdfNode => ({
  type: 'text',
  text: words,
  ...(marks.length > 0 && { marks: marks.map((mark) => (typeof mark === 'string' ? { type: mark } : mark)) }),
});

export const node = (type: string, attrs: AdfNode['attrs'] | null, ...content: Child[]): AdfNode => ({
  type,
  ...(attrs && { attrs }),
  ...(content.length > 0 && { content: content.map((child) => (typeof child === 'string' ? text(child) : child)) }),
});

export const p = (...content: Child[]): AdfNode => node('paragraph', null, ...content);
export const doc = (...content: AdfNode[]): AdfNode => ({ type: 'doc', version: 1, content });
export const mention = node('mention', { id: 'account-ann', text: '@Ann' });
export const picture = node(
  'mediaSingle',
  { layout: 'center' },
  node('media', { type: 'file', id: 'f1', collection: '', alt: 'crash.png' }),
);
