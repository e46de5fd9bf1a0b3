// Who wrote what, having seen what. It knows nothing of how the product merges or takes in.
// An acknowledged write must be kept. Any other write is only possible: it may show up, and nothing is owed to it.
import { ABSENT, changesBetween, factsOf, keyOf } from './facts.mjs';

/** Stands for the value seen by a writer who replaces whatever is there. */
export const ANYTHING = '(anything)';
export const EXISTENCE = 'existence';

export class Model {
  /** For each issue: the ids that it has had, and the writes to each of its facts. */
  issues = new Map();
  links = [];
  unlinked = new Set();
  acknowledged = new Set();
  step = 0;
  /** Whether anyone has force-pushed the ledger's branch. */
  wasRewritten = false;
  /** The data branches that someone deleted on the remote. */
  deletedDrafts = new Set();
  /** Writes that a branch of the code may carry anywhere. */
  inGit = new Set();
  /** The sets that a new write joins, which say where it may show. */
  places = [];

  /** `known` holds writes that had surely reached the writer. Returns the new writes, not yet acknowledged. */
  wrote(before, after, known = new Set()) {
    const changes = changesBetween(before, after);
    // A reason goes with its status, even if the writer's copy had lost the reason.
    if (before?.status === 'closed' && after.status !== 'closed' && !before.close_reason)
      this.mayHaveWritten(after, { field: 'close_reason', seen: ANYTHING, value: ABSENT });
    return changes.map((change) => this.#add(after, change, known));
  }

  mayHaveWritten(issue, change) {
    this.#add(issue, change, new Set());
  }

  /** Returns the deletion, not yet acknowledged. */
  deleted(issue) {
    for (const [field, seen] of factsOf(issue)) this.mayHaveWritten(issue, { field, seen, value: '(deleted)' });
    return [this.#add(issue, { field: EXISTENCE, seen: '(exists)', value: '(deleted)' }, new Set())];
  }

  acknowledge(writes, known) {
    for (const write of writes) {
      this.acknowledged.add(write);
      known.add(write);
    }
  }

  linked(blocker, blocked) {
    this.links.push([keyOf(blocker), keyOf(blocked)]);
    return this.links.at(-1);
  }

  removedLink(blocker, blocked) {
    this.unlinked.add(`${keyOf(blocker)} ${keyOf(blocked)}`);
  }

  /** The story of an issue. Notes its id, since a conflict may name any that it has had. */
  storyOf(issue) {
    const story = this.issues.get(keyOf(issue)) ?? { ids: new Set(), fields: new Map() };
    this.issues.set(keyOf(issue), story);
    story.ids.add(issue.id);
    return story;
  }

  writesTo(issue, field) {
    return this.storyOf(issue).fields.get(field) ?? [];
  }

  #add(issue, change, known) {
    const earlier = this.writesTo(issue, change.field);
    // A value that was written twice does not tell which of the two its reader saw.
    const sources = earlier.filter(({ value }) => value === change.seen);
    const isSource = (write) => change.seen !== ABSENT && sources.length === 1 && sources[0] === write;
    const seen = earlier.filter((write) => known.has(write) || isSource(write));
    const past = new Set(seen.flatMap((write) => [write, ...write.past]));
    const write = { ...change, key: keyOf(issue), step: this.step, past };
    this.storyOf(issue).fields.set(change.field, [...earlier, write]);
    for (const place of this.places) place.add(write);
    return write;
  }
}
