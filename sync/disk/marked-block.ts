import { readBytes, removeFile, replaceFile } from './files.js';

const BEGIN = '# specledger-sync: begin';
const END = '# specledger-sync: end';
const BLOCK = new RegExp(`^${BEGIN}\\r?\\n([^]*?)^${END}(?:\\r?\\n|$)`, 'm');

/** Our lines in a file that is the user's, such as `.git/info/exclude`. */
export function readBlock(path: string): string[] {
  const lines = BLOCK.exec(readBytes(path)?.toString('utf8') ?? '')?.[1] ?? '';
  return lines.split(/\r?\n/).filter(Boolean);
}

/** Replaces our lines and keeps every other byte. A file with none goes. Returns whether the file changed. */
export function writeBlock(path: string, lines: readonly string[]): boolean {
  const before = readBytes(path)?.toString('latin1') ?? '';
  const block = lines.length > 0 ? Buffer.from(`${[BEGIN, ...lines, END].join('\n')}\n`).toString('latin1') : '';
  const separator = before === '' || before.endsWith('\n') || block === '' ? '' : '\n';
  const after = BLOCK.test(before) ? before.replace(BLOCK, () => block) : before + separator + block;
  if (after === before) return false;
  if (after === '') removeFile(path);
  else replaceFile(path, Buffer.from(after, 'latin1'));
  return true;
}

export function addToBlock(path: string, lines: readonly string[]): boolean {
  return writeBlock(path, [...new Set([...readBlock(path), ...lines])]);
}

/** Makes a path stand for itself in an ignore pattern. */
export function escapePattern(path: string): string {
  return path.replace(/[\\*?[\]]/g, '\\$&');
}
