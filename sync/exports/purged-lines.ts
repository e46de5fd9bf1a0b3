// An editor's old buffer, or a code branch that tracks the export, still has a text after it is purged. Such a line has
// the stamp of a version that now reads [purged], so the rule would take it for an edit and publish the text again.
import { mapTexts, textOf } from '../../merge/codec/json.js';
import { Row } from '../../merge/codec/row.js';
import type { Placed } from '../../merge/table.js';
import type { Json, JsonRecord } from '../../merge/types.js';
import type { Repository } from '../git/repository.js';
import { isWhole, type KnownLine, stampOf } from '../records/known-lines.js';
import { PURGED, purgeLike, SHORTEST_TEXT } from '../records/purged-text.js';
import { wasPurged } from '../store/purge-notes.js';
import type { FoundLine } from './outside-lines.js';

/** The same with its lines as the purge would have left them, if the record has had a text purged. */
export function withoutPurgedText(
  repo: Repository,
  found: FoundLine,
  known: readonly KnownLine[],
): FoundLine | undefined {
  const versions = known.filter(isWhole).filter(({ row }) => row.bytes.includes(PURGED));
  if (versions.length === 0) return undefined;
  const texts = committedLinesOf(found).flatMap((line) => textsPurgedFrom(line, versions));
  const purge = (line: Placed): Placed => {
    let value: Json | undefined = mapTexts(line.row.value, (text) =>
      texts.reduce((rest, one) => rest.replaceAll(one, PURGED), text),
    );
    // Someone may also type over the marker, so other words go only if this clone remembers purging them.
    for (const { row } of versions) value = purgeLike(value, row.value, (parts) => wasPurged(repo, parts));
    const record = { ...(value as JsonRecord), id: line.row.id };
    return textOf(record) === textOf(line.row.value) ? line : { ...line, row: Row.of(record) };
  };
  const [previous, other, guess] = [found.previous, found.other, found.guess].map((line) => line && purge(line));
  return { ...found, line: purge(found.line), previous, other, guess, held: () => found.held()?.map(purge), purge };
}

function committedLinesOf({ line, isCommitted, previous, other, history }: FoundLine): Placed[] {
  const earlier = history?.rowsOf(line.row.id).map(({ row }) => ({ path: line.path, row })) ?? [];
  return (isCommitted ? [line, previous, ...earlier] : [other]).filter((one) => one !== undefined);
}

/** A committed line with the stamp of a purged version is its old copy. So a new clone learns the text too. */
function textsPurgedFrom(line: Placed, versions: readonly Placed[]): string[] {
  const texts: string[] = [];
  for (const version of versions.filter((one) => stampOf(one) === stampOf(line)))
    purgeLike(line.row.value, version.row.value, (parts) => texts.push(...parts) > 0);
  return texts.filter((text) => text.length >= SHORTEST_TEXT);
}
