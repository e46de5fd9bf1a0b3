import { randomBytes } from 'node:crypto';
import { stringsOf } from '../../merge/codec/json.js';
import { compareInstants } from '../../merge/instant.js';
import { currentBranch } from '../../sync/git/refs.js';
import { putLinked } from '../../sync/records/links/linked-writes.js';
import { pickById } from '../../sync/records/pick.js';
import type { Tree } from '../../sync/records/tree.js';
import { invalidField, notFound } from '../text/errors.js';
import { splitList } from '../text/input.js';
import { SESSIONS, SESSIONS_PATH } from '../model/layout.js';
import type { Project } from '../project/project.js';
import { firstLine } from './add.js';
import { hasAny } from './entries.js';
import { refuseCredentials } from './credentials.js';
import type { MemoryFilter, NewSession, SessionSummary } from '../model/memory-types.js';

/** Adding an id again replaces its summary and keeps its tags. */
export function addSession(project: Project, input: NewSession, { force = false } = {}): Promise<SessionSummary> {
  return project.write((draft) => {
    const summary = input.summary.trim();
    if (summary === '') throw invalidField('summary', 'summary must say what happened; it is empty.');
    if (!force) refuseCredentials([summary, input.id, input.title, ...(input.tags ?? [])]);
    const id = input.id?.trim() || `S-${randomBytes(6).toString('hex')}`;
    const known = draft.find(SESSIONS, id)?.row.value;
    const now = draft.now.toISOString();
    const origin = {
      branch: currentBranch(project.repo) ?? 'HEAD',
      author: project.store.identity.actor(),
      created_at: now,
      updated_at: now,
    };
    const tags = [...new Set([...stringsOf(known?.tags), ...splitList(input.tags)])];
    const session = { id, ...origin, ...known, title: input.title?.trim() || firstLine(summary), summary, tags };
    return {
      subject: `Summarize the session ${id}`,
      value: putLinked(draft, SESSIONS, SESSIONS_PATH, session) as SessionSummary,
    };
  });
}

/** Newest first. */
export async function listSessions(
  project: Project,
  { tag, branch, limit }: Omit<MemoryFilter, 'status'> = {},
): Promise<SessionSummary[]> {
  return sessionsIn(await project.read())
    .filter((session) => hasAny(stringsOf(session.tags), tag) && hasAny([session.branch], branch))
    .toSorted((first, second) => compareInstants(second.created_at, first.created_at))
    .slice(0, limit || undefined);
}

export function tagSession(
  project: Project,
  id: string,
  { add = [], remove = [], force = false }: { add?: string[]; remove?: string[]; force?: boolean },
): Promise<SessionSummary> {
  return project.write((draft) => {
    if (!force) refuseCredentials(add);
    const session = findSession(draft.base, id);
    const tags = [...new Set([...stringsOf(session.tags), ...splitList(add)])].filter(
      (tag) => !splitList(remove).includes(tag),
    );
    return {
      subject: `Tag the session ${session.id}`,
      value: putLinked(draft, SESSIONS, SESSIONS_PATH, { ...session, tags }) as SessionSummary,
    };
  });
}

function sessionsIn(tree: Tree): SessionSummary[] {
  return [...tree.rows(SESSIONS)].map(({ row }) => row.value as SessionSummary);
}

export function findSession(tree: Tree, id: string): SessionSummary {
  const session = pickById(id, sessionsIn(tree));
  if (!session) throw notFound(`There is no session ${id}.`, 'Run `sl session list`.');
  return session;
}
