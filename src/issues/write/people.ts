import { textOf } from '../../../merge/codec/json.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { setCommand } from '../../project/hint-commands.js';
import type { Project } from '../../project/project.js';
import { closestName } from '../../text/suggest.js';
import { recentCommits } from '../query/code-commits.js';

const ASSIGNEE = '"assignee":"';
const RECENT_COMMITS = 1000;

/**
 * Any name can be assigned, so with `raj` for "Raj Dev" an issue would never show among his own.
 * `before` is the ledger before the write that assigned these issues.
 */
export function noticeUnknownPerson(project: Project, before: Tree, issues: readonly Issue[]): void {
  const name = textOf(issues[0]?.assignee);
  if (name === '') return;
  const known = new Set<string>();
  for (const person of knownPeople(project, before)) {
    if (person.toLowerCase() === name.toLowerCase()) return;
    known.add(person);
  }
  // Agents are numbered, and agent-2 is no slip for agent-1.
  const withoutNumbers = (text: string): string => text.replace(/[-_ ]?\d+/g, '');
  const others = [...known].filter((person) => withoutNumbers(person) !== withoutNumbers(name));
  const meant = closestName(name, others);
  if (meant === undefined) return;
  const command = setCommand(ISSUES, 'ID', 'assignee', { from: name, to: meant }) ?? 'sl update ID --assignee NAME';
  project.warn(
    `Nobody here is known as ${name}. Did you mean ${meant}?`,
    `If so, run \`${command.replace('ID', issues.map(({ id }) => id).join(' '))}\`.`,
  );
}

/** Assignees, and authors of the ledger and the code. The cheapest come first, since a known name ends the search. */
export function* knownPeople(project: Project, tree: Tree): Generator<string> {
  yield project.store.identity.actor();
  for (const { bytes } of tree.scan(ISSUES).files())
    for (let at = bytes.indexOf(ASSIGNEE); at >= 0; at = bytes.indexOf(ASSIGNEE, at + 1))
      yield bytes.toString('utf8', at + ASSIGNEE.length, bytes.indexOf('"', at + ASSIGNEE.length));
  yield* recentCommits(project, ['--branches', '--remotes'], RECENT_COMMITS).map(({ author }) => author);
}
