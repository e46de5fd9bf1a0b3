import { textOf } from '../../../merge/codec/json.js';
import type { Tree } from '../../../sync/records/tree.js';
import { commentsOf } from '../../model/comments.js';
import { LONG_TEXTS } from '../../model/issue-fields.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { splitAtWords } from '../../text/id-words.js';

const FORMER_ID = '"original_id":';

/** From each name that the texts use for an issue, its id or its id in Beads, to that issue's id. */
export type Mentions = (texts: readonly string[]) => Record<string, string>;

export function mentionsIn(tree: Tree): Mentions {
  let ids: Map<string, string> | undefined;
  return (texts) => {
    // An id in Beads may be a bare number, which would make a link of every number.
    const words = texts.flatMap(splitAtWords).filter((word) => word.includes('-'));
    return Object.fromEntries(
      words.flatMap((word) => {
        const id = (ids ??= idsByName(tree)).get(word);
        return id === undefined ? [] : [[word, id]];
      }),
    );
  };
}

export function markdownOf(issue: Issue): string[] {
  return [...LONG_TEXTS.map(({ name }) => textOf(issue[name])), ...commentsOf(issue).map(({ text }) => text)];
}

/** From the bytes, since parsing every issue would take far longer than showing one. */
function idsByName(tree: Tree): Map<string, string> {
  const ids = new Map<string, string>();
  for (const { row } of tree.rows(ISSUES)) {
    ids.set(row.id, row.id);
    const at = row.bytes.indexOf(FORMER_ID);
    const [, former] =
      (at >= 0 && /^ *"([^"]+)"/.exec(row.bytes.toString('utf8', at + FORMER_ID.length, at + 200))) || [];
    if (former !== undefined && !ids.has(former)) ids.set(former, row.id);
  }
  return ids;
}
