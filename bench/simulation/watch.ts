// Every run of the product is watched: what it finds in the files becomes owed, and what it leaves is judged.
import type { SpecLedger } from '../../src/index.js';
import { differingCells, doubledIn, isLinked, keyOf, type Line, type Lines, parseRecords, toLines } from './cells.js';
import { EXPORTS } from './folder.js';
import type { Observation, Shown, Write } from './model.js';
import type { Clone, Copy, Team } from './team.js';

export class Fault extends Error {
  constructor(
    message: string,
    /** The record that it is about. */
    readonly key?: string,
  ) {
    super(message);
  }
}

export interface Place {
  team: Team;
  clone: Clone;
}

export async function watch<T>(place: Place, run: (ledger: SpecLedger) => T | Promise<T>): Promise<T> {
  const { team, clone } = place;
  const head = clone.linesAt('HEAD');
  oweOutsideWrites(place, head);
  const result = await run(await clone.open());
  const tips = clone.dataBranches();
  for (const branch of clone.copies.keys()) if (!tips.has(branch)) clone.copies.delete(branch);
  for (const [branch, tip] of tips) judgeCopy(place, branch, tip);
  clone.lastLook = { files: clone.lines(), head };
  team.model.learnIds(clone.lastLook.files);
  return result;
}

/** Runs a command that only reads, and returns what the ledger shows. */
export async function look(place: Place): Promise<Lines> {
  await watch(place, (ledger) => ledger.issues.list());
  return place.clone.copyOf().shown?.lines ?? new Map();
}

export function owe({ known }: Copy, writes: readonly Write[]): void {
  for (const write of writes) {
    write.isOwed = true;
    known.add(write);
  }
}

/** What was typed is owed once `sl` runs beside it. Until then git or an editor may destroy it. */
function oweOutsideWrites({ team, clone }: Place, head: Lines): void {
  const [files, last, copy] = [clone.lines(), clone.lastLook, clone.copyOf()];
  const places = team.traced.size > 0 ? [files, head, clone.linesAt(':0')] : [];
  for (const lines of [files, head]) team.model.learnIds(lines);
  const met = [...team.traced].filter(({ key, cell, value }) =>
    places.some((lines) => lines.get(key)?.cells.get(cell) === value),
  );
  for (const write of met) team.traced.delete(write);

  // The first limit: outside writes between two runs can't be put in order. So a value that ends as it began was not
  // written, and a line with a new stamp counts as written on the one that it replaced.
  const visible = clone.unseen.filter(({ key, cell, value }) => last.files.get(key)?.cells.get(cell) !== value);
  owe(copy, [...met, ...visible.map((write) => team.model.untold(write))]);
  clone.unseen = [];
  const isNewlyStamped = ({ record: { updated_at: stamp } }: Line): boolean =>
    stamp === undefined || (team.outsideStamps.has(stamp) && !clone.stamps.has(stamp));
  for (const [now, earlier] of [[files, last.files] as const, [head, last.head] as const]) {
    for (const [key, line] of now) {
      const replaced = earlier.get(key);
      if (replaced && isNewlyStamped(line))
        for (const write of team.model.write(key, replaced.cells, line.cells)) copy.known.add(write);
    }
  }
}

function judgeCopy({ team, clone }: Place, branch: string, tip: string): void {
  const copy = clone.copyOf(branch);
  const before = copy.shown;
  const isSame = before !== undefined && copy.tip === tip;
  const after = isSame ? before : readLedger({ team, clone }, tip);
  if (!isSame) for (const write of team.knownIn(clone, tip)) copy.known.add(write);
  const observation = { before, after, said: clone.said.join('\n') };
  const [lost] = team.model.judge(copy.known, observation);
  Object.assign(copy, { tip, shown: after });
  team.knownAt.set(tip, new Set([...(team.knownAt.get(tip) ?? []), ...copy.known]));
  for (const { record } of after.lines.values()) clone.stamps.add(record.updated_at);
  if (lost) {
    const { key, cell, value = 'none', step } = lost;
    const stands = after.lines.get(key)?.cells.get(cell) ?? 'none';
    throw new Fault(`step ${step} set ${cell} to ${value}, but ${branch} has ${stands}, and nobody was told`, key);
  }
  excuseToldLinks(team, observation);
  if (branch === 'main') refuseCrossings(team, observation);
}

function readLedger({ team, clone }: Place, tip: string): Shown {
  const paths = clone.git('ls-tree', '-r', '--name-only', tip, '.specledger/ledger').split('\n');
  const conflictPaths = paths.filter((path) => path.includes('/conflicts'));
  const texts = clone.blobs([...EXPORTS, ...conflictPaths].map((path) => `${tip}:${path}`));
  const exports = EXPORTS.map((path) => [path, texts.shift() ?? ''] as const);
  const records = exports.flatMap(([, text]) => parseRecords(text));
  for (const [index, record] of records.entries()) {
    const isTwice = records.slice(0, index).some((other) => other.id === record.id || keyOf(other) === keyOf(record));
    if (isTwice) throw new Fault(`${record.id} is in the ledger twice`, keyOf(record));
    if (doubledIn(record).some((member) => !team.doubledInGit.has(member)))
      throw new Fault(`${record.id} has a part twice`, keyOf(record));
  }
  return { lines: toLines(exports), conflicts: texts.flatMap(parseRecords) as unknown as Shown['conflicts'] };
}

/** An old copy can take a link away, like any value, if a notice says so. */
function excuseToldLinks({ model, links }: Team, observation: Observation): void {
  for (const ends of links.made) {
    const [had, has] = [observation.before, observation.after].map((shown) => shown && isLinked(shown.lines, ...ends));
    if (had && !has && ends.some((key) => model.isTold(key, 'blocked_by', observation)))
      links.removed.add(ends.join(' '));
  }
}

function refuseCrossings({ model, onDraft }: Team, observation: Observation): void {
  for (const [key, { cells }] of observation.after.lines) {
    for (const cell of differingCells(observation.before?.lines.get(key)?.cells, cells)) {
      const token = /t\d{4}/.exec(cells.get(cell) ?? '')?.[0] ?? '';
      if (model.isTold(key, cell, observation)) onDraft.delete(token);
      if (onDraft.has(token)) throw new Fault(`${token} has crossed from ${onDraft.get(token)} to main`, key);
    }
  }
}
