import type { NewSession, SessionSummary } from '../../model/memory-types.js';
import { operation, reading } from '../operation.js';
import { oneOrMany } from './fields.js';

/** @internal */
export const SESSION_OPERATIONS = {
  'sessions.add': operation({
    method: ['...', '...'],
    writes: 'records',
    input: (is) => ({
      id: is.optionalText,
      summary: is.text,
      title: is.optionalText,
      tags: is.optionalTexts,
      force: is.optionalFlag,
    }),
    run: async (project, { force, ...session }) =>
      (await import('../../memory/sessions.js')).addSession(project, session, { force }),
  }),
  'sessions.list': reading({
    method: ['...'],
    input: (is) => ({ tag: oneOrMany(is), branch: oneOrMany(is), limit: is.optionalCount }),
    run: async (project, filter) => (await import('../../memory/sessions.js')).listSessions(project, filter),
  }),
  'sessions.get': reading({
    method: ['id'],
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../memory/sessions.js')).findSession(await project.read(), id),
  }),
  'sessions.tag': operation({
    method: ['id', '...'],
    writes: 'records',
    input: (is) => ({ id: is.text, add: is.optionalTexts, remove: is.optionalTexts, force: is.optionalFlag }),
    run: async (project, { id, ...tags }) => (await import('../../memory/sessions.js')).tagSession(project, id, tags),
  }),
};

export interface SessionsApi {
  add(session: NewSession, options?: { force?: boolean }): Promise<SessionSummary>;
  list(filter?: { tag?: string; branch?: string; limit?: number }): Promise<SessionSummary[]>;
  get(id: string): Promise<SessionSummary>;
  tag(id: string, tags: { add?: string[]; remove?: string[] }): Promise<SessionSummary>;
}
