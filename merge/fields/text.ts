import type { Side } from '../types.js';
import { describeConflict, mapVersions, type MergeContext, newerSide, type Versions, winner } from './context.js';
import { commonEnds, diffLines, type Hunk } from './line-diff.js';

interface Region {
  start: number;
  end: number;
  hunks: Record<Side, Hunk[]>;
}

/** Merges by line. Where both sides rewrote the same lines one side's stay, and the rest still merges. */
export function mergeText(context: MergeContext, path: string[], texts: Versions<string>): string {
  const lines = mapVersions(texts, (text) => (text === '' ? [] : text.split('\n')));
  const newer = newerSide(context, texts);
  const regions = findRegions(lines).map((region) => {
    const versions = {
      base: lines.base.slice(region.start, region.end),
      ours: applyHunks(lines.base, region, region.hunks.ours),
      theirs: applyHunks(lines.base, region, region.hunks.theirs),
    };
    return { ...region, versions, merged: mergeRegion(versions, newer, context.hasBase) };
  });
  const clashes = regions.filter((region) => !region.merged).map((region) => region.versions);
  const kept = (context.strategy === 'newest' && editingSide(clashes)) || winner(context, texts);
  if (clashes.length > 0) {
    context.conflicts.push(describeConflict(context.strategy, { kind: 'text', path, versions: texts, kept }));
  }
  const hunks = regions.map(({ start, end, versions, merged }) => ({ start, end, lines: merged ?? versions[kept] }));
  return applyHunks(lines.base, { start: 0, end: lines.base.length }, hunks).join('\n');
}

/** Groups the hunks that touch the same base lines. Neighbouring lines are separate regions. */
function findRegions(lines: Versions<string[]>): Region[] {
  const hunks = (['ours', 'theirs'] as const)
    .flatMap((side) =>
      diffLines(lines.base, lines[side])
        .flatMap(lineByLine)
        .map((hunk) => ({ side, hunk })),
    )
    .toSorted((first, second) => first.hunk.start - second.hunk.start || first.hunk.end - second.hunk.end);
  const regions: Region[] = [];
  for (const { side, hunk } of hunks) {
    let region = regions.at(-1);
    if (!region || !(hunk.start < region.end || (hunk.start === region.start && hunk.end === region.end))) {
      region = { start: hunk.start, end: hunk.end, hunks: { ours: [], theirs: [] } };
      regions.push(region);
    }
    region.end = Math.max(region.end, hunk.end);
    region.hunks[side].push(hunk);
  }
  return regions;
}

function lineByLine(hunk: Hunk): Hunk[] {
  if (hunk.lines.length !== hunk.end - hunk.start) return [hunk];
  return hunk.lines.map((line, index) => ({ start: hunk.start + index, end: hunk.start + index + 1, lines: [line] }));
}

function mergeRegion(versions: Versions<string[]>, newer: Side, hasBase: boolean): string[] | undefined {
  const { base, ours, theirs } = versions;
  if (sameLines(base, ours) || sameLines(ours, theirs)) return theirs;
  if (sameLines(base, theirs)) return ours;
  if (includesChange(base, ours, theirs)) return ours;
  if (includesChange(base, theirs, ours)) return theirs;
  const [first, second] = newer === 'ours' ? [theirs, ours] : [ours, theirs];
  if (base.length === 0) return hasBase ? keepBoth(first, second) : undefined;
  return mergeAround(base, first, second);
}

/** Whether `wider` made the change that `narrower` made, and more. */
function includesChange(base: string[], wider: string[], narrower: string[]): boolean {
  const [inBase, inNarrower] = [new Set(base), new Set(narrower)];
  const added = narrower.filter((line) => !inBase.has(line));
  const keepsRemovedLine = wider.some((line) => inBase.has(line) && !inNarrower.has(line));
  const onlyRemoves = wider.every((line) => inBase.has(line)) && isSubsequence(wider, narrower);
  return !keepsRemovedLine && (added.length > 0 ? isSubsequence(added, wider) : onlyRemoves);
}

/** The same rewrite on both sides, each with lines of its own after it. */
function mergeAround(base: string[], first: string[], second: string[]): string[] | undefined {
  const [head] = commonEnds(first, second);
  const rest = [...first.slice(head), ...second.slice(head)];
  return head >= base.length && !rest.some((line) => base.includes(line)) ? keepBoth(first, second) : undefined;
}

function keepBoth(first: string[], second: string[]): string[] {
  const [head, tail] = commonEnds(first, second);
  return [...first.slice(0, first.length - tail), ...second.slice(head)];
}

/** As with records, an edit outlasts a deletion. */
function editingSide(clashes: Versions<string[]>[]): Side | undefined {
  if (clashes.every((versions) => versions.ours.length === 0)) return 'theirs';
  return clashes.every((versions) => versions.theirs.length === 0) ? 'ours' : undefined;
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
