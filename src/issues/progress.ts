import { Row } from '../../merge/codec/row.js';
import type { Tree } from '../../sync/records/tree.js';
import { ISSUES } from '../model/layout.js';
import type { Progress } from './page-types.js';

const PARENT = /"parentId"\s*:\s*"([^"\\]+)"/g;

/** The children of each of these issues that has any. Only the children's lines are parsed. */
export function progressOf(tree: Tree, ids: ReadonlySet<string>): Map<string, Progress> {
  const progress = new Map<string, Progress>();
  if (ids.size === 0) return progress;
  for (const { bytes } of tree.scanFiles(ISSUES)) {
    if (!bytes.includes('"parentId"')) continue;
    for (const { index, 1: spelling = '' } of bytes.toString('latin1').matchAll(PARENT)) {
      if (!ids.has(spelling)) continue;
      const end = bytes.indexOf('\n', index);
      const row = Row.read(bytes.subarray(bytes.lastIndexOf('\n', index) + 1, end < 0 ? undefined : end));
      if (typeof row === 'string' || row.fault() || row.value.parentId !== spelling) continue;
      const { closed, total } = progress.get(spelling) ?? { closed: 0, total: 0 };
      progress.set(spelling, { closed: closed + Number(row.value.status === 'closed'), total: total + 1 });
    }
  }
  return progress;
}
