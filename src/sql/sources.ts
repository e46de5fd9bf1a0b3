import { fieldOf, stringsOf } from '../../merge/codec/json.js';
import type { JsonObject } from '../../merge/types.js';
import { isoTime, listCommits } from '../../sync/git/commits.js';
import { readChanges } from '../../sync/store/versions/record-history.js';
import { BOOKKEEPING } from '../../sync/records/bookkeeping.js';
import { listConflicts } from '../../sync/records/conflicts/conflicts.js';
import { describeChange } from '../../sync/records/tree-diff.js';
import type { Tree } from '../../sync/records/tree.js';
import { allIssues, lookUpIn } from '../issues/query/find.js';
import { findReady } from '../issues/query/list.js';
import type { IssueSource } from '../issues/query/select.js';
import { relatedIds } from '../issues/rules/relations.js';
import { commentsOf } from '../model/comments.js';
import { ADDED_FIELDS } from '../model/issue-fields.js';
import type { Issue } from '../model/issue-types.js';
import { SESSIONS } from '../model/layout.js';
import { readEntries } from '../model/memory-table.js';
import { userTables } from '../tables/names.js';

export interface SqlSource extends IssueSource {
  commit: string | undefined;
}

export interface BuiltInTable {
  columns: string[];
  rows: (source: SqlSource) => JsonObject[];
  /** What to use instead of writing to it. */
  command: string;
}

// Queries read these by their place, and every other field from `extra`, so an added field is in both.
const FIRST_COLUMNS = [
  'id title description status priority issue_type spec_context assignee parent_id created_at updated_at closed_at',
  'close_reason notes design acceptance_criteria labels blocked_by blocks',
].flatMap(words);
const ISSUE_COLUMNS = [...FIRST_COLUMNS, 'extra', ...ADDED_FIELDS.map(({ name }) => name)];

const COMMENTS: BuiltInTable = {
  columns: ['issue_id', 'id', 'author', 'created_at', 'text'],
  rows: commentRows,
  command: '`sl issue comment`',
};

const BUILT_IN_TABLES: Record<string, BuiltInTable> = {
  issues: {
    columns: ISSUE_COLUMNS,
    rows: (source) => allIssues(source.tree).map(toIssueRow),
    command: '`sl issue create`, `sl issue update` or `sl issue delete`',
  },
  ready_issues: {
    columns: ISSUE_COLUMNS,
    rows: (source) => findReady(source, { all: true }).map(toIssueRow),
    command: '`sl issue update` or `sl issue claim`',
  },
  labels: {
    columns: ['issue_id', 'label'],
    rows: labelRows,
    command: '`sl issue update --add-label` or `--remove-label`',
  },
  dependencies: {
    columns: ['issue_id', 'depends_on_id', 'type'],
    rows: dependencyRows,
    command: '`sl issue link` or `sl issue unlink`',
  },
  memory: {
    columns: words(
      'id project_id branch scope title content tags sessions recurrence_score impact_score specificity_score score status recurrence_count created_at updated_at',
    ),
    rows: ({ tree }) => readEntries(tree),
    command: '`sl memory add` or `sl memory delete`',
  },
  sessions: {
    columns: words('id title summary tags branch author created_at updated_at'),
    rows: ({ tree }) => [...tree.rows(SESSIONS)].map(({ row }) => row.value),
    command: '`sl session add` or `sl session tag`',
  },
  conflicts: {
    columns: words(
      'id table_name record_id field kind base ours theirs kept created_at resolved_at resolved_by ours_by theirs_by',
    ),
    rows: ({ tree }) => listConflicts(tree).map((conflict) => Object.assign({ table_name: conflict.table }, conflict)),
    command: '`sl conflicts resolve`',
  },
  log: {
    columns: ['commit_hash', 'author', 'email', 'date', 'message'],
    rows: (source) => commitsOf(source).map(toLogRow),
    command: '`sl revert`',
  },
  history: {
    columns: words('commit_hash author date table_name record_id change field old_value new_value'),
    rows: historyRows,
    command: '`sl revert` or `sl restore`',
  },
};

/** A user's own table named `comments` keeps its name. The issues' comments are then `issue_comments`. */
export function builtInTables(tree: Tree): Map<string, BuiltInTable> {
  const taken = new Set(userTables(tree).map((name) => name.toLowerCase()));
  const name = ['comments', 'issue_comments'].find((candidate) => !taken.has(candidate));
  return new Map(Object.entries(name === undefined ? BUILT_IN_TABLES : { ...BUILT_IN_TABLES, [name]: COMMENTS }));
}

/** `extra` holds the remaining fields as JSON. */
function toIssueRow({ parentId, ...issue }: Issue): JsonObject {
  const others = Object.keys(issue).filter((field) => !FIRST_COLUMNS.includes(field));
  return {
    ...issue,
    parent_id: parentId,
    extra: others.length > 0 ? Object.fromEntries(others.map((field) => [field, fieldOf(issue, field)])) : null,
  };
}

function labelRows(source: SqlSource): JsonObject[] {
  return allIssues(source.tree).flatMap(({ id, labels }) =>
    stringsOf(labels).map((label) => ({ issue_id: id, label })),
  );
}

function commentRows(source: SqlSource): JsonObject[] {
  return allIssues(source.tree).flatMap((issue) =>
    commentsOf(issue).map(({ id, author, created_at, text }) => ({ issue_id: issue.id, id, author, created_at, text })),
  );
}

function dependencyRows(source: SqlSource): JsonObject[] {
  const lookUp = lookUpIn(source.tree);
  return allIssues(source.tree).flatMap((issue) => {
    const links = {
      blocks: stringsOf(issue.blocked_by),
      parent: stringsOf(issue.parentId),
      related: relatedIds(issue, lookUp),
      'discovered-from': stringsOf(issue.discovered_from),
    };
    return Object.entries(links).flatMap(([type, ids]) =>
      ids.map((id) => ({ issue_id: issue.id, depends_on_id: id, type })),
    );
  });
}

function commitsOf({ project, commit }: SqlSource): ReturnType<typeof listCommits> {
  return commit === undefined ? [] : listCommits(project.repo, [commit]);
}

function toLogRow({ oid, author, message }: ReturnType<typeof listCommits>[number]): JsonObject {
  return {
    commit_hash: oid,
    author: author.name,
    email: author.email,
    date: isoTime(author.when),
    message: message.trim(),
  };
}

function historyRows(source: SqlSource): JsonObject[] {
  return readChanges(source.project.store, commitsOf(source)).flatMap(({ commit, changes }) => {
    const { commit_hash, author, date } = toLogRow(commit);
    return changes
      .filter(({ table }) => !BOOKKEEPING.has(table))
      .map(describeChange)
      .flatMap(({ table, id, change, fields }) =>
        Object.entries(fields).map(([field, { from, to }]) => ({
          commit_hash,
          author,
          date,
          table_name: table,
          record_id: id,
          change,
          field,
          old_value: from,
          new_value: to,
        })),
      );
  });
}

function words(text: string): string[] {
  return text.split(' ');
}
