// What a ledger owes to the writes that have reached it. A fault is `{ key, text }`, where the key names the issue.
import { ABSENT, factsOf, findIn, keyOf, POOLS, tokensIn } from './facts.mjs';
import { ANYTHING, EXISTENCE } from './model.mjs';

/**
 * `owed` holds the acknowledged writes that have surely reached the ledger that lists these issues and conflicts.
 * A write that fails `mayHaveReached` must not show there, and excuses nothing.
 */
export function brokenPromises(model, owed, issues, conflicts, mayHaveReached = () => true) {
  for (const issue of issues) model.storyOf(issue);
  const stored = new Set(tokensIn(conflicts.map(({ ours, theirs, companions }) => [ours, theirs, companions])));
  return [...model.issues].flatMap(([key, { ids, fields }]) => {
    const own = conflicts.filter((conflict) => ids.has(conflict.record_id));
    const subject = {
      issue: findIn(issues, key),
      fields: new Map([...fields].map(([field, writes]) => [field, writes.filter(mayHaveReached)])),
      owed,
      stored,
      conflicts: own,
      wasRewritten: model.wasRewritten,
    };
    return [...doubles(key, issues), ...crossings(subject.issue, fields, mayHaveReached), ...faultsOf(subject)].map(
      (text) => ({
        key,
        text: `${[...ids].join(' = ')}: ${text}`,
      }),
    );
  });
}

function doubles(key, issues) {
  const [issue, copy] = issues.filter((other) => keyOf(other) === key);
  if (!issue) return [];
  if (copy || issues.some((other) => other !== issue && other.id === issue.id)) return ['it or its id is there twice'];
  const tokens = tokensIn([issue.notes, issue.labels]);
  return tokens.filter((token, index) => tokens.indexOf(token) < index).map((token) => `${token} counted twice`);
}

function crossings(issue, fields, mayHaveReached) {
  return [...factsOf(issue)].flatMap(([field, value]) => {
    const sources = (fields.get(field) ?? []).filter((write) => write.value === value);
    if (sources.length === 0 || sources.some(mayHaveReached)) return [];
    return `${field} ${value} of step ${sources.at(-1).step} crossed to here with no merge or sync`;
  });
}

function faultsOf(subject) {
  const { issue, fields, owed, conflicts } = subject;
  const deletions = fields.get(EXISTENCE) ?? [];
  const isOwed = (write) => owed.has(write);
  if (!issue && deletions.length === 0)
    return [...fields.values()].flat().some(isOwed) ? ['it is gone, and nobody deleted it'] : [];
  const lasting = deletions.find((deletion) => isOwed(deletion) && !deletion.mayBeUndone);
  if (issue && lasting && !conflicts.some(({ kind }) => kind === 'delete-edit'))
    return [`deleted at step ${lasting.step}, it came back with no conflict`];
  const facts = factsOf(issue);
  return [...fields]
    .filter(([field]) => field !== EXISTENCE)
    .flatMap(([field, writes]) => faultOfField(subject, writes, facts.get(field) ?? ABSENT) ?? []);
}

function faultOfField(subject, writes, current) {
  const owed = writes.filter((write) => subject.owed.has(write));
  const sources = writes.filter(({ value }) => value === current);
  const replacerOf = (source) => owed.find(({ past }) => past.has(source));
  const isOld = current !== ABSENT && sources.length > 0 && sources.every(replacerOf);
  if (isOld && !mayComeBack(subject, sources[0])) {
    const how = isStored(subject, sources[0]) ? 'with a conflict' : 'silently';
    return `${sources[0].field} ${current} came back ${how}, though step ${replacerOf(sources.at(-1)).step} replaced it`;
  }
  const isOverwritten = (write) =>
    writes.some((other) => [write.value, ANYTHING].includes(other.seen) && !write.past.has(other));
  const lost = owed.find((write) => write.value !== current && !isOverwritten(write) && !isStored(subject, write));
  return lost && `${lost.field} ${lost.value} of step ${lost.step} was lost; it is ${current}`;
}

/** An edit that outlasts a deletion brings its whole record, and a force-push can hide which value is the older. */
function mayComeBack(subject, write) {
  const conflicts = subject.conflicts.filter(({ kind }) => subject.wasRewritten || kind === 'delete-edit');
  return conflicts.length > 0 && isStored({ ...subject, conflicts }, write);
}

function isStored({ stored, conflicts }, { field, value }) {
  if (field in POOLS)
    return conflicts.some((conflict) =>
      [conflict.ours, conflict.theirs].some(
        (side) => String(conflict.field === field ? side : side?.[field]) === value,
      ),
    );
  // A removal leaves no token to look for.
  if (value === ABSENT) return conflicts.length > 0;
  return tokensIn([field, value]).some((token) => stored.has(token));
}
