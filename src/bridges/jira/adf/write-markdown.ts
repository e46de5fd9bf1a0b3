import { type AdfNode, attribute, childrenOf, wordsOf } from './nodes.js';
import { backticksAround, writeInline } from './write-inline.js';

/** Takes only the nodes that Markdown has: `Placeholders.hide` replaces the others. */
export function writeMarkdown(blocks: AdfNode[], isInItem = false): string {
  let written = '';
  let previous: AdfNode | undefined;
  let isOtherSign = false;
  for (const block of blocks) {
    // Two lists in a row would be read as one, unless their signs differ.
    const needsOtherSign: boolean = isList(previous) && isList(block) && !isOtherSign;
    const text = writeBlock(block, needsOtherSign);
    if (text === '') continue;
    const isTight = isInItem && previous?.type === 'paragraph' && isList(block) && /^(?:-|1\.) \S/.test(text);
    written += (previous ? '\n'.repeat(isTight ? 1 : 2) : '') + text;
    previous = block;
    isOtherSign = needsOtherSign;
  }
  return written;
}

function isList(node: AdfNode | undefined): boolean {
  return node?.type.endsWith('List') ?? false;
}

function writeBlock(node: AdfNode, isOtherSign: boolean): string {
  const content = childrenOf(node);
  const bullet = isOtherSign ? '* ' : '- ';
  switch (node.type) {
    case 'heading': {
      const words = writeInline(content, 'line').replace(/(?<=^|\s)#+$/, '\\$&');
      return `${'#'.repeat(Number(attribute(node, 'level') ?? 1))} ${words}`.trimEnd();
    }
    case 'rule':
      return '---';
    case 'codeBlock':
      return writeCode(wordsOf(node), attribute(node, 'language')?.replace(/[`\n]/g, '') ?? '');
    case 'blockquote':
      return indent(writeMarkdown(content), '> ', '> ');
    case 'bulletList':
      return content.map((item) => writeItem(item, bullet)).join('\n');
    case 'orderedList': {
      const first = Number(attribute(node, 'order') ?? 1);
      return content.map((item, index) => writeItem(item, `${first + index}${isOtherSign ? ')' : '.'} `)).join('\n');
    }
    case 'taskList':
      return writeTasks(content, bullet);
    case 'table':
      return writeTable(content);
    default:
      return writeInline(content, 'paragraph');
  }
}

function writeCode(code: string, language: string): string {
  const fence = backticksAround(code, 3);
  return `${fence}${language}\n${code === '' ? '' : `${code.replace(/\r\n?/g, '\n')}\n`}${fence}`;
}

function writeItem(item: AdfNode, sign: string): string {
  const text = writeMarkdown(childrenOf(item), true);
  // "- --" would be a rule.
  return indent(text.replace(/^(?=--(?:\n|$))/, '\\'), sign, ' '.repeat(sign.length));
}

function writeTasks(tasks: AdfNode[], bullet: string): string {
  const lines = tasks.map((task, index) => {
    if (task.type === 'taskList') {
      const margin = index === 0 ? '' : '  ';
      return indent(writeTasks(childrenOf(task), bullet), margin, margin);
    }
    const box = attribute(task, 'state') === 'DONE' ? '[x]' : '[ ]';
    return indent(writeInline(childrenOf(task), 'paragraph'), `${bullet}${box} `, '  ');
  });
  return lines.join('\n');
}

function writeTable(rows: AdfNode[]): string {
  const writeCell = (cell: AdfNode): string =>
    writeInline(childrenOf(childrenOf(cell)[0]), 'line').replaceAll('|', '\\|');
  const [head = [], ...body] = rows.map((row) => childrenOf(row).map(writeCell));
  return [head, head.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function indent(text: string, first: string, others: string): string {
  const lines = text.split('\n').map((line, index) => {
    const margin = index === 0 ? first : others;
    return line === '' ? margin.trimEnd() : margin + line;
  });
  return lines.join('\n');
}
