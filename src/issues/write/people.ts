import { stringsOf, textOf } from '../../../merge/codec/json.js';
import { readLog } from '../../../sync/git/log.js';
import { readRef } from '../../../sync/git/refs.js';
import type { Draft } from '../../../sync/records/draft.js';
import type { Tree } from '../../../sync/records/tree.js';
import type { Issue } from '../../model/issue-types.js';
import { ISSUES } from '../../model/layout.js';
import { setCommand } from '../../project/hint-commands.js';
import type { Project } from '../../project/project.js';
import { closestName } from '../../text/suggest.js';
import { unclosedIssues } from '../query/unclosed.js';

const ASSIGNEE = /"assignee":"([^"\\]+)"/g;
const RECENT_COMMITS = { most: 200, timeLimit: 3000 };

/** Any name can be assigned, so with `raj` for "Raj Dev" the issue would never show among his own. */
export function noticeUnknownPerson(project: Project, draft: Draft, before: Issue | undefined, issue: Issue): void {
  const name = textOf(issue.assignee);
  if (name === '' || name === before?.assignee) return;
  const known = new Set<string>();
  for (const person of knownPeople(project, draft.base)) {
    if (person.toLowerCase() === name.toLowerCase()) return;
    known.add(person);
  }
  // Agents are numbered, and agent-2 is no slip for agent-1.
  const withoutNumbers = (text: string): string => text.replace(/\d+/g, '');
  const meant = closestName(
    name,
    [...known].filter((person) => withoutNumbers(person) !== withoutNumbers(name)),
  );
  if (meant === undefined) return;
  project.notify({
    level: 'warning',
    message: `Nobody here is known as ${name}. Did you mean ${meant}?`,
    hint: `If so, run \`${setCommand(ISSUES, issue.id, 'assignee', { from: name, to: meant }) ?? 'sl update ID --assignee NAME'}\`.`,
  });
}

/** The cheapest sources come first, since a name that is known ends the search. */
function* knownPeople({ store, repo }: Project, tree: Tree): Generator<string> {
  yield store.identity.actor();
  for (const { row } of unclosedIssues(tree).values()) yield* stringsOf(row.value.assignee);
  for (const { bytes } of tree.scan(ISSUES).files())
    for (const [, name = ''] of bytes.toString('latin1').matchAll(ASSIGNEE))
      yield Buffer.from(name, 'latin1').toString();
  const tip = readRef(repo, store.ref);
  if (tip !== undefined) yield* readLog(repo, [tip], RECENT_COMMITS).map(({ author }) => author);
}
