import type { Side } from '../types.js';
import { holdsInOrder, isBlank, keepBoth, toBlocks } from './blocks.js';
import {
  changedSide,
  describeConflict,
  mapVersions,
  type MergeContext,
  newerSide,
  otherSide,
  type Versions,
  winner,
} from './context.js';
import { commonEnds, countLines, diffLines, type Hunk, isAddition } from './line-diff.js';

interface Region {
  start: number;
  end: number;
  hunks: Record<Side, Hunk[]>;
}

/**
 * Merges by line. Where both sides rewrote the same lines one side's stay, and the rest still merges.
 * With a letter for each line:
 *
 *   base  ours  theirs  result
 *   a b   A b   a B     A B
 *   a     a x   a y     a x y, if ours is the older
 *   a b   x B   y b     x B or y B, and a conflict
 */
export function mergeText(context: MergeContext, path: string[], texts: Versions<string>): string {
  // A final newline is no line of its own, or two additions after it would both rewrite that line.
  const lines = mapVersions(texts, (text) => (text === '' ? [] : text.replace(/\n$/, '').split('\n')));
  const endings = mapVersions(texts, (text) => (text.endsWith('\n') ? '\n' : ''));
  const toText = (merged: string[]): string =>
    merged.length === 0 ? '' : merged.join('\n') + endings[changedSide(endings) ?? 'theirs'];
  const newer = newerSide(context, texts);
  // Diffs can line the same change up in two ways, and it would then be made twice.
  const whole = ([newer, otherSide(newer)] as const).find((side) =>
    includesChange(lines.base, lines[side], lines[otherSide(side)], context.hasBase),
  );
  if (whole) return toText(lines[whole]);
  const regions = findRegions(lines).map((region) => {
    const versions = {
      base: lines.base.slice(region.start, region.end),
      ours: applyHunks(lines.base, region, region.hunks.ours),
      theirs: applyHunks(lines.base, region, region.hunks.theirs),
    };
    return { ...region, versions, merged: mergeRegion(versions, newer, context.hasBase) };
  });
  const sideFor = (versions: Versions<string[]>): Side => {
    const editor = context.strategy === 'newest' ? editingSide(versions) : undefined;
    return editor ?? winner(context, texts);
  };
  const [kept] = regions.filter((region) => !region.merged).map((region) => sideFor(region.versions));
  if (kept) context.conflicts.push(describeConflict(context.strategy, { kind: 'text', path, versions: texts, kept }));
  const hunks = regions.map(({ start, end, versions, merged }) => ({
    start,
    end,
    lines: merged ?? versions[sideFor(versions)],
  }));
  return toText(applyHunks(lines.base, { start: 0, end: lines.base.length }, hunks));
}

/** Groups the hunks that touch the same base lines. Neighbouring lines are separate regions. */
function findRegions(lines: Versions<string[]>): Region[] {
  const diffs = { ours: diffLines(lines.base, lines.ours), theirs: diffLines(lines.base, lines.theirs) };
  const hunks = (['ours', 'theirs'] as const)
    .flatMap((side) =>
      diffs[side]
        .filter((hunk) => !diffs[otherSide(side)].some((other) => absorbs(other, hunk)))
        .flatMap(lineByLine)
        .map((hunk) => ({ side, hunk })),
    )
    .toSorted((first, second) => first.hunk.start - second.hunk.start || first.hunk.end - second.hunk.end);
  const regions: Region[] = [];
  for (const { side, hunk } of hunks) {
    let region = regions.at(-1);
    if (!region || !overlaps(region, hunk)) {
      region = { start: hunk.start, end: hunk.end, hunks: { ours: [], theirs: [] } };
      regions.push(region);
    }
    region.end = Math.max(region.end, hunk.end);
    region.hunks[side].push(hunk);
  }
  return regions;
}

/** For a hunk that starts no earlier. Two additions at one place cover no line, and still overlap. */
function overlaps(region: Region, hunk: Hunk): boolean {
  return hunk.start < region.end || (hunk.start === region.start && hunk.end === region.end);
}

/** Lines that one side added beside a rewrite are not added twice if the rewrite already brings them. */
function absorbs(rewrite: Hunk, addition: Hunk): boolean {
  const isBeside =
    isAddition(addition) && !isAddition(rewrite) && rewrite.start <= addition.start && addition.start <= rewrite.end;
  return isBeside && !addition.lines.every(isBlank) && holdsInOrder(rewrite.lines, [addition.lines]);
}

function lineByLine(hunk: Hunk): Hunk[] {
  if (hunk.lines.length !== hunk.end - hunk.start) return [hunk];
  return hunk.lines.map((line, index) => ({ start: hunk.start + index, end: hunk.start + index + 1, lines: [line] }));
}

function mergeRegion(versions: Versions<string[]>, newer: Side, hasBase: boolean): string[] | undefined {
  const { base, ours, theirs } = versions;
  if (sameLines(base, ours) || sameLines(ours, theirs)) return theirs;
  if (sameLines(base, theirs)) return ours;
  if (includesChange(base, ours, theirs, hasBase)) return ours;
  if (includesChange(base, theirs, ours, hasBase)) return theirs;
  const [first, second] = newer === 'ours' ? [theirs, ours] : [ours, theirs];
  if (base.every(isBlank)) return hasBase ? keepBoth(first, second) : undefined;
  return mergeAround(base, first, second);
}

/** Whether `wider` made the change that `narrower` made, and perhaps more. A rewrite does not include a mere deletion. */
function includesChange(base: string[], wider: string[], narrower: string[], hasBase: boolean): boolean {
  const [before, wide, narrow] = [countLines(base), countLines(wider), countLines(narrower)];
  const goesAsFar = (line: string): boolean => {
    if (narrow(line) > before(line)) return wide(line) >= narrow(line);
    if (narrow(line) < before(line)) return wide(line) <= narrow(line);
    return true;
  };
  const adds = (lines: string[], count: typeof before): boolean => lines.some((line) => count(line) > before(line));
  if (![...base, ...narrower].every(goesAsFar) || (adds(wider, wide) && !adds(narrower, narrow))) return false;
  // The block "host 1, failed" is not in "host 1, worked, host 2, failed", though each of its lines is.
  const blocks = hasBase ? toBlocks(base, diffLines(base, narrower)) : narrower.map((line) => [line]);
  return holdsInOrder(
    wider,
    blocks.map((block) => block.filter((line) => wide(line) > 0)),
  );
}

/** The same rewrite on both sides, each with lines of its own after it. Base `a`, `A x` and `A y` give `A x y`. */
function mergeAround(base: string[], first: string[], second: string[]): string[] | undefined {
  const [head] = commonEnds(first, second);
  const rest = [...first.slice(head), ...second.slice(head)];
  if (head < base.length || rest.some((line) => base.includes(line))) return undefined;
  return [...first.slice(0, base.length), ...keepBoth(first.slice(base.length), second.slice(base.length))];
}

/** As with records, an edit outlasts a deletion. Base `a b`, ours `a` and theirs `a B` give `a B`. */
function editingSide(versions: Versions<string[]>): Side | undefined {
  if (isSubsequence(versions.ours, versions.base))
    return isSubsequence(versions.theirs, versions.base) ? undefined : 'theirs';
  return isSubsequence(versions.theirs, versions.base) ? 'ours' : undefined;
}

function applyHunks(base: string[], range: { start: number; end: number }, hunks: Hunk[]): string[] {
  let position = range.start;
  const parts = hunks.flatMap((hunk) => {
    const unchanged = base.slice(position, hunk.start);
    position = hunk.end;
    return [unchanged, hunk.lines];
  });
  return [...parts, base.slice(position, range.end)].flat();
}

function sameLines(first: string[], second: string[]): boolean {
  return first.length === second.length && first.every((line, index) => line === second[index]);
}

function isSubsequence(part: string[], whole: string[]): boolean {
  let matched = 0;
  for (const line of whole) if (line === part[matched]) matched++;
  return matched === part.length;
}
