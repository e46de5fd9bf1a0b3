import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isSameText, toDocument, toMarkdown } from '../../../../src/bridges/jira/adf/convert.js';
import { type AdfNode, type Mark, wordsOf } from '../../../../src/bridges/jira/adf/nodes.js';
import { doc, mention, node, p, picture, text } from './documents.js';
import { checkDocument } from './schemas.js';

const RUNS = { seed: 15, numRuns: Number(process.env.SL_TEST_RUNS ?? 100) };

function sent(markdown: string, previous?: AdfNode): AdfNode {
  const document = JSON.parse(JSON.stringify(toDocument(markdown, previous)));
  checkDocument(document);
  return document;
}

describe('Markdown that goes to Jira', () => {
  test.each([
    '',
    'my_var_name, Vec<T>, 2 * 3, a & b, C:\\temp and [WIP] <!-- a comment -->',
    '# Title\n\nOne\ntwo\n\n---\n\n> Quoted\n>\n> - item',
    '**bold *and* more**, ~~gone~~, ``a`b``, \\*stars\\*',
    '[site](https://example.com/a_b "Title"), <https://example.com/card>, https://example.com/x_y_z.',
    '[share](file://server/a%20b) and [spaces](<a b>)',
    'See ![shot](https://example.com/a.png)',
    '- a\n  - b\n- c\n\n* another list\n\n3. three\n4. four',
    '- [ ] open\n  - [x] done\n- [x] also',
    '- [ ] a task\n- and no task',
    '```ts\nconst a = 1;\n\n  b();\n```\n\n```\n```\n\n````\n```\n````',
    '| A | B |\n| --- | --- |\n| `a\\|b` | one<br>two |\n|  | 日本語 🎉 |',
  ])('comes back the same: %j', (markdown) => {
    expect(toMarkdown(sent(markdown))).toBe(markdown);
  });

  test.each([
    ['* a\r\n* b\r\n', '- a\n- b'],
    ['Title\n===\n\n    code', '# Title\n\n```\ncode\n```'],
    ['> # Heading\n> > deeper', '> **Heading**\n>\n> deeper'],
    ['- a\n\n  | x | y |\n  |---|---|\n  | 1 | 2 |', '- a\n\n  x | y\n\n  1 | 2'],
    ['**`code`**', '`code`'],
    ['[](https://example.com)', 'https://example.com'],
    ['[a][1]\n\n[1]: /one\n[2]: /two', '[a](/one)\n\n[1](/one): /one\n[2](/two): /two'],
  ])('keeps its words where Jira has another form: %j', (markdown, back) => {
    expect(toMarkdown(sent(markdown))).toBe(back);
    expect(isSameText(markdown, back)).toBe(true);
    expect(isSameText(markdown, `${back}\n\nMore`)).toBe(false);
  });

  test('becomes the nodes that Jira shows', () => {
    const link = { type: 'link', attrs: { href: 'https://example.com' } };
    expect(sent('## A\n\n**b** https://example.com')).toEqual(
      doc(node('heading', { level: 2 }, 'A'), p(text('b', 'strong'), ' ', text('https://example.com', link))),
    );
  });

  test('never loses a word, and settles after one trip', () => {
    const signs = ['\n', '\n\n', ' ', '  ', '- ', '1. ', '> ', '# ', '- [ ] ', '*', '**', '_', '~~', '`', '\n```\n'];
    const more = ['[', '](/u)', '!', '<', '> ', '&', '\\', '|', '\n---\n', '<br>', 'word', 'word', 'word'];
    const texts = fc.array(fc.constantFrom(...signs, ...more), { maxLength: 25, size: 'max' });
    const count = (words: string): number => words.split('word').length;
    fc.assert(
      fc.property(texts, (parts) => {
        const markdown = parts.join('');
        const back = toMarkdown(sent(markdown));
        expect(count(JSON.stringify(sent(back)))).toBe(count(markdown));
        expect(toMarkdown(sent(back))).toBe(back);
        expect(isSameText(markdown, back)).toBe(true);
      }),
      RUNS,
    );
  });
});

describe('a description from Jira', () => {
  const red = { type: 'textColor', attrs: { color: '#ff0000' } };
  const cell = (...content: AdfNode[]): AdfNode => node('tableCell', { colwidth: [90] }, ...content);
  const row = (...cells: AdfNode[]): AdfNode => node('tableRow', null, ...cells);
  const column = (words: string): AdfNode => node('layoutColumn', { width: 50 }, p(words));

  test.each<[string, (words: string) => AdfNode[]]>([
    ['mentions', (words) => [p(mention, mention, ` ${words}`)]],
    ['a status', (words) => [p(words, node('status', { text: 'LATE', color: 'red' }))]],
    [
      'a date and an emoji',
      (words) => [p(node('date', { timestamp: '0' }), words, node('emoji', { shortName: ':a:' }))],
    ],
    ['colour', (words) => [p('in ', text(words, 'strong', red))]],
    ['an underlined link', (words) => [p(text(words, { type: 'link', attrs: { href: '/a' } }, 'underline'))]],
    ['a picture and empty lines', (words) => [p(), p(words), p(), picture]],
    ['alignment', (words) => [{ ...p(words), marks: [{ type: 'alignment', attrs: { align: 'center' } }] }]],
    [
      'a panel in a section',
      (words) => [node('expand', { title: 'Log' }, node('panel', { panelType: 'info' }, p(words)))],
    ],
    ['columns', (words) => [node('layoutSection', null, column(words), column('right'))]],
    ['a table with no head', (words) => [node('table', { width: 700 }, row(cell(p(words)), cell(p(mention))))]],
    ['a picture in a table', (words) => [node('table', null, row(cell(p(words), picture)))]],
    [
      'a decision',
      (words) => [
        node('decisionList', { localId: 'l' }, node('decisionItem', { localId: 'd', state: 'DECIDED' }, words)),
      ],
    ],
    [
      'a task',
      (words) => [node('taskList', { localId: 'l' }, node('taskItem', { localId: 't', state: 'DONE' }, words))],
    ],
  ])('keeps %s through an edit', (_, blocks) => {
    const before = doc(...blocks('before'));
    expect(sent(toMarkdown(before), before)).toEqual(before);
    expect(sent(toMarkdown(before).replace('before', 'after'), before)).toEqual(doc(...blocks('after')));
  });

  test('keeps a node that is newer than this program', () => {
    const before = doc(node('hologram', { depth: 3 }), p('old ', node('sparkle', { size: 1 })));
    const after = toDocument(toMarkdown(before).replace('old', 'new'), before);
    expect(after).toEqual(doc(node('hologram', { depth: 3 }), p('new ', node('sparkle', { size: 1 }))));
  });

  test('reads well, and loses a node only when its link is removed', () => {
    const before = doc(p(text('Note: ', 'strong'), 'ask ', mention), picture);
    const markdown = toMarkdown(before);
    expect(markdown.replace(/\/\w{8}\)/g, ')')).toBe(
      '**Note:** ask [@Ann](jira:mention)\n\n[attachment: crash.png](jira:mediaSingle)',
    );
    const [first = '', second = ''] = markdown.split('\n\n');
    expect(sent(first, before).content).toEqual(before.content?.slice(0, 1));
    expect(sent(`Look:\n${second}\nthere`, before)).toEqual(doc(p('Look:'), picture, p('there')));
    expect(sent(second)).toEqual(doc(p('attachment: crash.png')));
  });

  test('survives the trip through Markdown, whatever signs and marks it has', () => {
    const words = fc.string({
      unit: fc.constantFrom(...'ab1 *_~`[]()<>&#!|\\-.:é'.split('')),
      minLength: 1,
      maxLength: 6,
    });
    const marks = fc.oneof(
      fc.subarray<Mark | string>(['em', 'strike', 'strong', red]),
      fc.constant([]),
      fc.constant(['code']),
    );
    const run = fc.tuple(words, marks).map(([some, chosen]) => text(some, ...chosen));
    const inline = fc.oneof({ arbitrary: run, weight: 6 }, fc.constantFrom(mention, node('hardBreak', null)));
    const line = fc.array(inline, { minLength: 1, maxLength: 5 });
    const wraps: ((content: AdfNode[]) => AdfNode)[] = [
      (content) => p(...content),
      (content) => node('heading', { level: 2 }, ...content),
      (content) => node('bulletList', null, node('listItem', null, p(...content))),
      (content) => node('panel', { panelType: 'note' }, node('heading', { level: 1 }, ...content)),
      (content) => node('table', null, row(cell(p(...content)))),
    ];
    const block = fc.tuple(fc.constantFrom(...wraps), line).map(([wrap, content]) => wrap(content));
    const visible = (document: AdfNode): string => wordsOf(document).replaceAll(' ', '');
    fc.assert(
      fc.property(fc.array(block, { maxLength: 3 }), (blocks) => {
        const before = doc(...blocks);
        const markdown = `${toMarkdown(before)}\n\nAdded`.trimStart();
        const after = sent(markdown, before);
        expect(toMarkdown(after)).toBe(markdown);
        expect(visible(after)).toBe(`${visible(before)}Added`);
      }),
      RUNS,
    );
  });
});
