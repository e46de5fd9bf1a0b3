// Every request that the adapter makes, and the shapes that come back.
import type { Connection } from './client.js';

export interface State {
  id: string;
  name: string;
  type: string;
  position: number;
}

export interface Team {
  id: string;
  key: string;
  organization: { urlKey: string };
  states: { nodes: State[] };
}

export interface Person {
  id: string;
  displayName: string;
  name: string;
  email: string;
}

export interface Label {
  id: string;
  name: string;
}

export interface TeamLabel extends Label {
  isGroup: boolean;
  parent: Label | null;
}

/** Seen from its `relatedIssue`, so `issue` is the one that blocks. */
export interface Relation {
  id: string;
  type: string;
  archivedAt: string | null;
  issue: { id: string; archivedAt: string | null; trashed: boolean | null };
}

export interface RecentRelation {
  updatedAt: string;
  relatedIssue: { id: string };
}

export interface Comment {
  id: string;
  body: string;
  createdAt: string;
  user: Person | null;
  externalUser: { name: string } | null;
  botActor: { name: string | null } | null;
}

export interface Issue {
  id: string;
  identifier: string;
  url: string;
  title: string;
  description: string | null;
  priority: number;
  createdAt: string;
  updatedAt: string;
  completedAt: string | null;
  canceledAt: string | null;
  archivedAt: string | null;
  trashed: boolean | null;
  team: { id: string };
  state: State;
  assignee: Person | null;
  parent: { id: string } | null;
  labels: Connection<Label>;
  inverseRelations: Connection<Relation>;
  comments: Connection<Comment>;
}

export const FIRST_RELATIONS = 8;

const PAGE = 'pageInfo { hasNextPage endCursor }';
const STATE = 'id name type position';
const PERSON = 'id displayName name email';

const LISTS = {
  labels: 'id name',
  inverseRelations: 'id type archivedAt issue { id archivedAt trashed }',
  comments: `id body createdAt user { ${PERSON} } externalUser { name } botActor { name }`,
};

export type ListName = keyof typeof LISTS;

// An archived issue's comments and relations are archived with it, and must not look removed.
function list(name: ListName, paging: string): string {
  return `${name}(${paging}, includeArchived: true) { nodes { ${LISTS[name]} } ${PAGE} }`;
}

// A query may cost 10,000 points, and nested page sizes multiply. These keep 100 issues under 8,000.
const ISSUE = `
  id identifier url title description priority createdAt updatedAt completedAt canceledAt archivedAt trashed
  team { id } state { ${STATE} } assignee { ${PERSON} } parent { id }
  ${list('labels', 'first: 10')} ${list('inverseRelations', `first: ${FIRST_RELATIONS}`)} ${list('comments', 'first: 5')}`;

export const FIND_TEAM = `query FindTeam($filter: TeamFilter!) {
  teams(filter: $filter, first: 1) { nodes { id key organization { urlKey } states(first: 250) { nodes { ${STATE} } } } }
}`;

export const TEAM_KEYS = 'query TeamKeys { teams(first: 20) { nodes { key } } }';

export const CHANGES = `query Changes($filter: IssueFilter!, $after: String) {
  issues(filter: $filter, includeArchived: true, orderBy: updatedAt, first: 100, after: $after) {
    nodes { ${ISSUE} } ${PAGE}
  }
}`;

export const RECENT_RELATIONS = `query RecentRelations {
  issueRelations(orderBy: updatedAt, first: 250) { nodes { updatedAt relatedIssue { id } } }
}`;

export const GET_ISSUE = `query GetIssue($id: String!) { issue(id: $id) { ${ISSUE} } }`;

export function wholeList(name: ListName): string {
  return `query WholeList($id: String!, $after: String) { issue(id: $id) { ${list(name, 'first: 100, after: $after')} } }`;
}

export const TEAM_LABELS = `query TeamLabels($team: ID!, $after: String) {
  issueLabels(filter: { or: [{ team: { id: { eq: $team } } }, { team: { null: true } }] }, first: 250, after: $after) {
    nodes { id name isGroup parent { id name } } ${PAGE}
  }
}`;

export const FIND_PEOPLE = `query FindPeople($name: String!) {
  users(first: 10, filter: { or: [
    { displayName: { eqIgnoreCase: $name } }, { email: { eqIgnoreCase: $name } }, { name: { eqIgnoreCase: $name } }
  ] }) { nodes { ${PERSON} } }
}`;

export const CREATE_ISSUE = `mutation CreateIssue($input: IssueCreateInput!) {
  result: issueCreate(input: $input) { success }
}`;

export const UPDATE_ISSUE = `mutation UpdateIssue($id: String!, $input: IssueUpdateInput!) {
  result: issueUpdate(id: $id, input: $input) { success }
}`;

export const CREATE_COMMENT = `mutation CreateComment($input: CommentCreateInput!) {
  result: commentCreate(input: $input) { success }
}`;

export const CREATE_LABEL = `mutation CreateLabel($input: IssueLabelCreateInput!) {
  result: issueLabelCreate(input: $input) { success }
}`;

export const CREATE_RELATION = `mutation CreateRelation($input: IssueRelationCreateInput!) {
  result: issueRelationCreate(input: $input) { success }
}`;

export const DELETE_RELATION = `mutation DeleteRelation($id: String!) {
  result: issueRelationDelete(id: $id) { success }
}`;
