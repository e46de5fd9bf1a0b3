import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { stringsOf, textOf } from '../../../merge/codec/json.js';
import { toLedgerError } from '../../../merge/error.js';
import type { Tree } from '../../../sync/records/tree.js';
import { ISSUES } from '../../model/layout.js';
import { openProject, type Project } from '../../project/project.js';
import { lookUpIn } from '../query/find.js';
import { ancestorsOf, parseExternal } from './relations.js';
import type { Blocker, Issue } from '../../model/issue-types.js';
import { unclosedIssues } from '../query/unclosed.js';

/** Other projects' ledgers by name. */
export type Externals = ReadonlyMap<string, Tree>;

/** A blocker that is closed or unknown does not block. */
export function openBlockers(tree: Tree, externals: Externals, issue: Issue): Blocker[] {
  return stringsOf(issue.blocked_by).flatMap((id) => {
    const external = parseExternal(id);
    const source = external ? externals.get(external.project) : tree;
    const blocker = source && unclosedIssues(source).get(external?.id ?? id)?.row.value;
    return blocker ? { id, title: textOf(blocker.title), status: textOf(blocker.status) } : [];
  });
}

/** The blockers in other projects, of the issue and its ancestors, whose project or id is not known here. */
export function unknownExternals({ tree, externals }: { tree: Tree; externals: Externals }, issue: Issue): string[] {
  const blockers = [issue, ...ancestorsOf(issue, lookUpIn(tree))].flatMap(({ blocked_by: ids }) => stringsOf(ids));
  return [...new Set(blockers)].filter((id) => id.startsWith('external:') && !externalIssue(externals, id));
}

export function externalIssue(externals: Externals, id: string): Issue | undefined {
  const external = parseExternal(id);
  const tree = external && externals.get(external.project);
  return tree && lookUpIn(tree)(external.id);
}

/** Reads the projects that this ledger's blockers name, and changes nothing in them. */
export async function loadExternals(project: Project, tree?: Tree): Promise<Externals> {
  const isNamed = (name: string): boolean =>
    !tree || tree.paths(ISSUES).some((path) => tree.bytes(path)?.includes(`external:${name}:`));
  const named = Object.entries(project.settings.external_projects).filter(([name]) => isNamed(name));
  const trees = await Promise.all(
    named.map(async ([name, path]) => [name, await readExternal(project, name, path)] as const),
  );
  return new Map(trees.flatMap(([name, other]) => (other ? [[name, other]] : [])));
}

async function readExternal({ repo, warn }: Project, name: string, path: string): Promise<Tree | undefined> {
  try {
    const { ledger } = await openProject({
      cwd: resolve(repo.root, path.replace(/^~(?=\/)/, homedir())),
      notify: () => undefined,
    });
    return (await ledger.preview()).tree;
  } catch (error) {
    warn(
      `The project ${name} can't be read, so its issues don't block: ${toLedgerError(error).message}`,
      `Check \`sl config get external_projects.${name}\`.`,
    );
    return undefined;
  }
}
