// What happens whenever a command runs: it sees the edits in the files, and what it shows is checked.
import { differingIssues, findIn, valueOf } from './facts.mjs';
import { brokenPromises } from './promises.mjs';
import { BRANCH } from './team.mjs';

const CONFLICTS = '.specledger/ledger/conflicts.jsonl';

export class BrokenPromises extends Error {
  constructor(faults) {
    super('The ledger broke a promise.');
    this.faults = faults;
  }
}

/** Lists the clone's issues, and stops the run at the first that is wrong. */
export function look(context) {
  return lookAs(context, context.clone.copy);
}

/** Checks the list against what has reached that copy. */
export async function lookAs(context, copy) {
  const { clone, model } = context;
  acknowledgeEdits(context);
  const issues = await clone.ledger.issues.list();
  clone.noteVersions();
  const mayHaveReached = (write) => [copy.known, copy.possible, model.inGit].some((writes) => writes.has(write));
  // Conflicts can only excuse, so they are read only when there is something to excuse.
  const check = (conflicts) =>
    brokenPromises(model, copy.known, issues, conflicts, context.team.isLinear ? undefined : mayHaveReached);
  if (check(copy.conflicts).length > 0) {
    copy.conflicts = await clone.ledger.conflicts.list({ all: true });
    const faults = check([...copy.conflicts, ...conflictsOnTheirWay(context)]);
    if (faults.length > 0) throw new BrokenPromises(faults);
  }
  for (const spec of clone.rewound) if (isCurrent(clone, spec, issues)) clone.rewound.delete(spec);
  return issues;
}

/** The winner of a conflict may travel in a commit of the code, and arrive before the conflict that holds the loser. */
function conflictsOnTheirWay({ team, model }) {
  const hasTravelled = ({ record_id, field, kept, ...sides }) =>
    [...model.inGit].some(
      (write) =>
        write.field === field && write.value === String(sides[kept]) && model.issues.get(write.key).ids.has(record_id),
    );
  const stored = team.clones.map((clone) => clone.tryGit('show', `${BRANCH}:${CONFLICTS}`).stdout);
  return (stored.join('').match(/.+/g) ?? []).map((line) => JSON.parse(line)).filter(hasTravelled);
}

/** An edit is owed from the moment that a command runs beside a file that holds it. Until then git may destroy it. */
export function acknowledgeEdits({ clone, team, model }) {
  team.unseen = team.unseen.filter(({ spec, writes, onlyIn = clone }) => {
    if (onlyIn !== clone) return true;
    const record = findIn(clone.records(spec), writes[0].key);
    if (!record || writes.some(({ field, value }) => valueOf(record, field) !== value)) return true;
    model.acknowledge(writes, clone.known);
    return false;
  });
}

/** A value from a pool can't be recognised in another version of the file, so its edit is never acknowledged. */
export function forgetPooledEdits({ clone, team }) {
  team.unseen = team.unseen.filter(({ onlyIn }) => onlyIn !== clone);
}

/** Whether the export shows what the ledger holds. A tracked one may lag, since a read command does not write it. */
export function isCurrent(clone, spec, issues) {
  const [records, listed] = [clone.records(spec), issues.filter((issue) => issue.spec_context === spec)];
  return (
    differingIssues(records, listed).length === 0 &&
    records.every((record) => findIn(listed, record.created_at).updated_at === record.updated_at)
  );
}

/** Mostly among the oldest few, so that clones meet on the same issues. */
export function pickIssue(random, issues, few = 4) {
  const sorted = oldestFirst(issues);
  return random.pick(random.chance(0.7) ? sorted.slice(0, few) : sorted);
}

export function oldestFirst(issues) {
  return issues.toSorted((first, second) => first.created_at.localeCompare(second.created_at));
}
