// An editor's old buffer, or a code branch that tracks the export, still has a text after it is purged. Such a line has
// the stamp of a version that now reads [purged], so the rule would take it for an edit and publish the text again.
import { Row } from '../../merge/codec/row.js';
import type { Placed } from '../../merge/table.js';
import type { Repository } from '../git/repository.js';
import { isWhole, type KnownLine, stampOf } from '../records/known-lines.js';
import { partsPurgedIn, PURGED, SHORTEST_TEXT } from '../records/purged-text.js';
import { asPurged } from '../store/purged-fingerprints.js';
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
  const models = versions.map(({ row }) => row.value);
  const purge = (line: Placed): Placed => {
    const value = asPurged(repo, line.row.value, models, texts);
    return value === line.row.value ? line : { ...line, row: Row.of(value) };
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
  return versions
    .filter((version) => stampOf(version) === stampOf(line))
    .flatMap(({ row }) => partsPurgedIn(line.row.value, row.value))
    .filter((text) => text.length >= SHORTEST_TEXT);
}
