import type { VNode } from 'preact';
import { useCell } from '../data/cell.js';
import { useDraftKeys } from '../data/drafts.js';
import { issueLink, route } from '../data/route.js';
import { draftsAmong, isReply } from './forms/draft-names.js';

interface Props {
  /** The issue on the screen, which tells of its own drafts. */
  shownId: string | null;
  onNew: () => void;
}

/** Leads to each draft from any screen. An issue that was deleted has no other link. */
export function DraftsBar({ shownId, onNew }: Props): VNode | null {
  const isInInbox = useCell(route).screen === 'inbox';
  const drafts = draftsAmong(useDraftKeys()).filter((draft) => !(isInInbox && isReply(draft)));
  const hasNew = drafts.some(({ kind }) => kind === 'new');
  const ids = [...new Set(drafts.flatMap(({ id }) => id ?? []))].filter((id) => id !== shownId);
  if (!hasNew && ids.length === 0) return null;
  return (
    <aside class="drafts-bar row" aria-label="Drafts">
      <span>Unsaved drafts:</span>
      {hasNew && <button onClick={onNew}>A new issue</button>}
      {ids.map((id) => (
        <a href={issueLink(id)}>{id}</a>
      ))}
    </aside>
  );
}
