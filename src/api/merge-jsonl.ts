import { joinLines } from '../../merge/codec/decode.js';
import { mergeFiles } from '../../merge/merge-files.js';
import { STRATEGIES } from '../../merge/types.js';
import type { MergedJsonl, MergeJsonlOptions } from './library-types.js';
import { parseChoice } from '../text/input.js';
import { issuesTable } from '../model/issues-table.js';
import { DEFAULT_ISSUES_FOLDER, Layout } from '../model/layout.js';

/** The three-way merge of JSONL texts by content, as `sl merge-file` does it. It needs no repository. */
export function mergeJsonl({ base, ours, theirs, strategy = 'newest' }: MergeJsonlOptions): MergedJsonl {
  const input = (name: string, text: string): { name: string; bytes: Buffer } => ({ name, bytes: Buffer.from(text) });
  const inputs = { base: input('base', base), ours: input('ours', ours), theirs: input('theirs', theirs) };
  const { lines, conflicts, renamed, duplicates } = mergeFiles(
    issuesTable(new Layout(DEFAULT_ISSUES_FOLDER)),
    inputs,
    parseChoice('strategy', strategy, STRATEGIES),
  );
  return { text: joinLines(lines).toString(), conflicts, renamed, duplicates: duplicates.map(({ record }) => record) };
}
