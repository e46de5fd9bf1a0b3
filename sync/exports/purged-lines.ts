// An editor's old buffer, or a code branch that tracks the export, still has a text after it is purged. Such a line has
// the stamp of a version that now reads [purged], so the rule would take it for an edit and publish the text again.
import { textOf } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import type { Placed } from '../../merge/table.js';
import type { Json, JsonRecord } from '../../merge/types.js';
import type { Repository } from '../git/repository.js';
import { isWhole, type KnownLine, stampOf } from '../records/known-lines.js';
import { PURGED, purgeLike } from '../records/purged-text.js';
import { wasPurged } from '../store/purge-notes.js';
import type { FoundLine } from './outside-lines.js';

/**
 * The line as the purge would have left it, if it has such a text. Someone may also type over the marker, so a saved
 * line counts only if this clone remembers purging those very words.
 */
export function withoutPurgedText(repo: Repository, found: FoundLine, known: readonly KnownLine[]): Placed | undefined {
  const { line, isCommitted } = found;
  let value: Json | undefined = line.row.value;
  for (const version of known.filter(isWhole).filter(({ row }) => row.bytes.includes(PURGED))) {
    const isOldCopy = isCommitted && stampOf(version) === stampOf(line);
    value = purgeLike(value, version.row.value, (parts) => isOldCopy || wasPurged(repo, parts));
  }
  return textOf(value) === textOf(line.row.value) ? undefined : { ...line, row: Row.of(value as JsonRecord) };
}
