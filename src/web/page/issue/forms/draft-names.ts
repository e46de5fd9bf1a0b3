// Each form's draft has a name, so that it can be found again while the form is not shown.

export const DRAFT_TITLES = {
  new: 'a new issue',
  edit: 'an edit',
  comment: 'a comment',
  'comment-edit': 'an edit of a comment',
  item: 'a checklist item',
  'item-edit': 'an edit of a checklist item',
  link: 'a link',
  ask: 'a question',
  answer: 'an answer',
  review: 'a review',
  close: 'a reason to close',
  defer: 'a deferral',
};

export interface DraftName {
  kind: keyof typeof DRAFT_TITLES;
  /** The id. A new issue has none. */
  id?: string;
  /** Which comment, question or item. */
  part?: string;
}

/** The inbox has a row for each of these drafts. */
export function isReply(name: DraftName): boolean {
  return name.kind === 'answer' || name.kind === 'review';
}

const PREFIX = 'form ';

export function keyOfDraft({ kind, id, part }: DraftName): string {
  return PREFIX + JSON.stringify({ kind, id, part });
}

/** Other screens' drafts are left out. */
export function draftsAmong(keys: readonly string[]): DraftName[] {
  return keys
    .filter((key) => key.startsWith(PREFIX))
    .toSorted()
    .map((key) => JSON.parse(key.slice(PREFIX.length)) as DraftName);
}
