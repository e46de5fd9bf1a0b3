import type { Tree } from '../../sync/records/tree.js';
import { isMe } from '../issues/rules/values.js';
import { knownPeople } from '../issues/write/people.js';
import { isNameOf } from '../model/messages.js';
import type { Project } from '../project/project.js';
import { invalidField } from '../text/errors.js';
import { closestName } from '../text/suggest.js';

/** The value of `--to`. */
export function addressee({ store }: Project, typed: string): string {
  const name = isMe(typed) ? store.identity.actor() : typed.trim().replace(/^@/, '');
  if (/^[^\p{Cc}]+$/u.test(name)) return name;
  throw invalidField('to', 'to must be a name on one line.', 'Leave it out to reach anyone.');
}

/** What goes to a mistyped name is in nobody's inbox. */
export function noticeUnknownAddressee(project: Project, tree: Tree, name: string): void {
  const known = new Set<string>();
  for (const person of knownPeople(project, tree)) {
    if (isNameOf(name, person)) return;
    known.add(person);
  }
  const meant = closestName(name, [...known]);
  project.warn(
    `Nobody here is known as ${name}.${meant === undefined ? '' : ` Did you mean ${meant}?`}`,
    'Only someone of that name finds this in their inbox.',
  );
}
