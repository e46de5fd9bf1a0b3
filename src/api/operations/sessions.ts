import { operation } from '../operation.js';
import { anyOf } from './memory.js';

export const SESSION_OPERATIONS = {
  'sessions.add': operation({
    summary: "Store a session's summary",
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
  'sessions.list': operation({
    summary: 'List the sessions, newest first',
    writes: false,
    input: (is) => ({ tag: anyOf(is), branch: anyOf(is), limit: is.optionalCount }),
    run: async (project, filter) => (await import('../../memory/sessions.js')).listSessions(project, filter),
  }),
  'sessions.get': operation({
    summary: "Get a session's summary",
    writes: false,
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../memory/sessions.js')).showSession(project, id),
  }),
  'sessions.tag': operation({
    summary: 'Add tags to a session, or take them off',
    writes: 'records',
    input: (is) => ({ id: is.text, add: is.optionalTexts, remove: is.optionalTexts, force: is.optionalFlag }),
    run: async (project, { id, ...tags }) => (await import('../../memory/sessions.js')).tagSession(project, id, tags),
  }),
};
