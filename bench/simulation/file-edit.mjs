// One edit to one line of an export, and the rule for whether it is owed.
import { changesBetween, describeChanges, differingIssues, findIn, keyOf, POOLS, valueOf } from './facts.mjs';

/** Two versions of a file that differ in this many issues can't be mistaken for each other after one edit. */
const CLEAR_DISTANCE = 3;

export function chooseFields({ random, token }, issue) {
  const value = token();
  const priority = random.pick(POOLS.priority.filter((other) => other !== Number(issue.priority)));
  const status =
    issue.status === 'closed'
      ? { status: 'open', closed_at: undefined, close_reason: undefined }
      : { status: 'closed', closed_at: new Date().toISOString() };
  return random.pick([
    { title: `<${value}>` },
    { assignee: value },
    { labels: [...(issue.labels ?? []), value] },
    { notes: issue.notes ? `${issue.notes}\n${value}` : value },
    { priority },
    { priority },
    status,
  ]);
}

/** The Go program drops any other line. */
export function isDecodable(record) {
  return typeof record.priority === 'number';
}

export function withEdit(records, before, after) {
  return records.map((record) => (record === before ? after : record));
}

/** Call it before saving. `isCurrent` says that the writer started from just what the clone's ledger holds. */
export function noteEdit(context, edit) {
  const { clone, team, model } = context;
  const { spec, before, after, isCurrent } = edit;
  const writes = model.wrote(before, after, isCurrent ? clone.known : undefined);
  const typed = { clone, switches: clone.switches, version: clone.versions.get(spec).length };
  for (const write of writes) write.typed = typed;
  const pooled = changesBetween(before, after).find(({ field }) => field in POOLS);
  const isOwed = !pooled || !mayBeRewind(context, edit, pooled);
  if (isOwed) team.unseen.push({ spec, writes, onlyIn: pooled && clone });
  return `${before.id} in ${spec}: ${describeChanges(before, after)}${isOwed ? '' : ' (may be a rewind)'}`;
}

/** Priority 2 -> 1 by a command, then 1 -> 2 by hand, gives the file that an old copy would. */
function mayBeRewind({ clone, model }, { spec, records, before, after, isCurrent }, { field, seen, value }) {
  const hasValue = (version) => valueOf(findIn(version, keyOf(before)), field) === value;
  if (!clone.versions.get(spec).some(hasValue)) return false;
  if (!isCurrent) return true;
  if (Date.parse(after.updated_at) > Date.parse(before.updated_at)) return false;
  const sources = model.writesTo(before, field).filter((write) => write.value === seen);
  const hasStood = ({ version }) =>
    clone.versions
      .get(spec)
      .slice(version)
      .every((later) => valueOf(findIn(later, keyOf(before)), field) === seen);
  // If a switch took the value out of the file, it is a merge or another switch that put it there this time.
  const wasTypedHere = ({ typed }) => typed?.clone === clone && (typed.switches === clone.switches || hasStood(typed));
  const wasSetByHandHere = sources.length > 0 && sources.every(wasTypedHere);
  return !wasSetByHandHere && isNearVersion(clone, spec, withEdit(records, before, after), hasValue);
}

/** Whether the records could be taken for an edit of an earlier version that passes the test. */
export function isNearVersion(clone, spec, records, test) {
  return clone.versions
    .get(spec)
    .some((version) => test(version) && differingIssues(version, records).length < CLEAR_DISTANCE);
}
