// The inbox as the web page shows it, and the next step for each kind of item.
import { operation, reading } from '../operation.js';

/** @internal */
export const INBOX_OPERATIONS = {
  'inbox.read': reading({
    run: async (project) => (await import('../../team/inbox/entries.js')).readEntries(project),
  }),
  'inbox.sendBack': operation({
    writes: 'remote',
    input: (is) => ({ id: is.text, text: is.text }),
    run: async (project, { id, text }) => (await import('../../team/review.js')).withdrawIssue(project, id, text),
  }),
  'inbox.close': operation({
    writes: 'remote',
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../team/inbox/steps.js')).closeForTeam(project, id),
  }),
  'inbox.approve': operation({
    writes: 'remote',
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../team/inbox/steps.js')).approveForTeam(project, id),
  }),
  'inbox.free': operation({
    writes: 'remote',
    input: (is) => ({ id: is.text }),
    run: async (project, { id }) => (await import('../../issues/write/release.js')).releaseEndedLease(project, id),
  }),
  'inbox.setDue': operation({
    writes: 'remote',
    input: (is) => ({ id: is.text, due: is.text }),
    run: async (project, { id, due }) => (await import('../../team/inbox/steps.js')).setDueForTeam(project, id, due),
  }),
  'inbox.clear': operation({
    writes: 'ledger',
    input: (is) => ({ only: is.list(is.object({ issue: is.text, comment: is.text })) }),
    run: async (project, { only }) => (await import('../../team/inbox/inbox.js')).clearMessages(project, only),
  }),
};
