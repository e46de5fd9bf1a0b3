// The fake's answers, by the name of the operation.
import { type Data, PEOPLE, Problem, rewrite, STATES, type Stored, TEAM_ID } from './fake-data.js';

const DONE = { result: { success: true } };

/** `listed` is what lists show, which may be behind. */
export function answer(data: Data, listed: () => Stored[], query: string, variables): unknown {
  const { id, input, filter, after, name } = variables;
  const operation = /^\w+ (\w+)/.exec(query)?.[1];
  switch (operation) {
    case 'FindTeam': {
      const team = { id: TEAM_ID, key: 'ENG', organization: { urlKey: 'acme' }, states: { nodes: STATES } };
      const isOurs = filter.id?.eq === TEAM_ID || filter.key?.eqIgnoreCase.toUpperCase() === 'ENG';
      return { teams: { nodes: isOurs ? [team] : [] } };
    }
    case 'TeamKeys':
      return { teams: { nodes: [{ key: 'ENG' }, { key: 'OPS' }] } };
    case 'TeamLabels':
      return { issueLabels: page(data.labels, sizeOf(query, 'issueLabels'), after) };
    case 'FindPeople': {
      const isNamed = (person: object): boolean =>
        Object.values(person).some((known) => known.toLowerCase() === name.toLowerCase());
      return { users: { nodes: PEOPLE.filter(isNamed) } };
    }
    case 'Changes': {
      const shown = listed().filter((issue) => !issue.archivedAt || /issues\([^)]*includeArchived: true/.test(query));
      const found = shown.filter((issue) => matches(issue, filter)).toSorted(newestFirst);
      const { nodes, pageInfo } = page(found, sizeOf(query, 'issues'), after);
      return { issues: { nodes: nodes.map((issue) => show(data, issue, query)), pageInfo } };
    }
    case 'RecentRelations': {
      const all = listed().flatMap((issue) =>
        issue.relations.map(({ updatedAt }) => ({ updatedAt, relatedIssue: { id: issue.id } })),
      );
      return { issueRelations: { nodes: all.toSorted(newestFirst).slice(0, sizeOf(query, 'issueRelations')) } };
    }
    case 'GetIssue':
      return { issue: show(data, data.get(id), query) };
    case 'WholeList':
      return { issue: listsOf(data, data.get(id), query, after) };
    default:
      write(data, operation, id, input);
      return DONE;
  }
}

function write(data: Data, operation: string | undefined, id: string, input): void {
  const text = input?.description === undefined ? {} : { description: rewrite(input.description) || null };
  switch (operation) {
    case 'CreateIssue':
      return void data.create({ ...input, ...text });
    case 'UpdateIssue': {
      const issue = data.writable(id);
      const { addedLabelIds = [], removedLabelIds = [], ...rest } = input;
      const labelIds = [...new Set([...issue.labelIds, ...addedLabelIds])].filter(
        (label) => !removedLabelIds.includes(label),
      );
      return data.change(issue, { ...rest, ...text, labelIds });
    }
    case 'CreateComment': {
      const issue = data.writable(input.issueId);
      if (input.createdAt > data.now()) throw new Problem('createdAt must be in the past');
      issue.comments.push({
        id: data.takeId(input.id),
        body: rewrite(input.body),
        createdAt: input.createdAt ?? data.now(),
      });
      return data.touch(issue);
    }
    case 'CreateLabel':
      return void data.addLabel(input);
    // Whether relations move an issue's time of change is not known. Here they don't, which is the harder case.
    case 'CreateRelation': {
      const [blocker, blocked] = [data.get(input.issueId), data.writable(input.relatedIssueId)];
      return void blocked.relations.push({
        id: data.takeId(input.id),
        type: input.type,
        issueId: blocker.id,
        updatedAt: data.now(),
      });
    }
    case 'DeleteRelation': {
      const issue = [...data.issues.values()].find(({ relations }) => relations.some((relation) => relation.id === id));
      if (!issue) throw new Problem('Entity not found: IssueRelation');
      issue.relations = issue.relations.filter((relation) => relation.id !== id);
      return;
    }
    default:
      throw new Error(`The fake has no operation ${operation}`);
  }
}

function matches(issue: Stored, { team, or, id, updatedAt, archivedAt }): boolean {
  if (team && issue.teamId !== team.id.eq) return false;
  if (or) return or.some((filter: unknown) => matches(issue, filter));
  if (id) return id.in.includes(issue.id);
  if (archivedAt) return (issue.archivedAt ?? '') >= archivedAt.gte;
  return !updatedAt || issue.updatedAt >= updatedAt.gte;
}

function newestFirst(a: { updatedAt: string }, b: { updatedAt: string }): number {
  return Number(a.updatedAt < b.updatedAt) - Number(a.updatedAt > b.updatedAt);
}

function sizeOf(query: string, list: string): number {
  const size = Number(/first: (\d+)/.exec(query.slice(query.indexOf(`${list}(`)))?.[1] ?? 50);
  if (size > 250) throw new Problem('first must not be greater than 250');
  return size;
}

function page<Node extends { id: string }>(
  all: Node[],
  size: number,
  after?: string,
): { nodes: Node[]; pageInfo: object } {
  const start = all.findIndex(({ id }) => id === after) + 1;
  const nodes = all.slice(start, start + size);
  return { nodes, pageInfo: { hasNextPage: start + size < all.length, endCursor: nodes.at(-1)?.id ?? null } };
}

function listsOf(data: Data, issue: Stored, query: string, after?: string): object {
  const lists: Record<string, { id: string }[]> = {
    labels: data.labels.filter(({ id }) => issue.labelIds.includes(id)).map(({ id, name }) => ({ id, name })),
    inverseRelations: issue.relations
      .map(({ id, type, issueId, archivedAt: own }) => {
        const { archivedAt, trashed } = data.get(issueId);
        return {
          id,
          type,
          archivedAt: own ?? archivedAt ?? issue.archivedAt,
          issue: { id: issueId, archivedAt, trashed },
        };
      })
      .toReversed(),
    comments: issue.comments
      .map((comment) => ({ ...comment, user: PEOPLE[0], externalUser: null, botActor: null }))
      .toReversed(),
  };
  const asked = Object.entries(lists).filter(([name]) => query.includes(`${name}(`));
  return Object.fromEntries(asked.map(([name, all]) => [name, page(all, sizeOf(query, name), after)]));
}

function show(data: Data, issue: Stored, query: string): object {
  const { id, ref, title, description, priority, createdAt, updatedAt, archivedAt, trashed } = issue;
  const state = STATES.find((known) => known.id === issue.stateId);
  return {
    id,
    identifier: ref,
    url: `https://linear.app/acme/issue/${ref}`,
    title,
    description,
    priority,
    createdAt,
    updatedAt,
    archivedAt,
    trashed,
    state,
    completedAt: state.type === 'completed' ? updatedAt : null,
    canceledAt: state.type === 'canceled' ? updatedAt : null,
    team: { id: issue.teamId },
    assignee: PEOPLE.find((person) => person.id === issue.assigneeId) ?? null,
    parent: issue.parentId ? { id: issue.parentId } : null,
    ...listsOf(data, issue, query),
  };
}
