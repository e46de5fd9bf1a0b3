/** The text of an answer, or of a review that is sent back. */
export interface Reply {
  kind: 'question' | 'review';
  id: string;
  /** The question's id. */
  ref?: string | undefined;
}

const PREFIX = 'reply ';

export function keyOfReply({ kind, id, ref = '' }: Reply): string {
  return PREFIX + [kind, id, ref].map(encodeURIComponent).join(' ');
}

export function replyOfKey(key: string): Reply | undefined {
  if (!key.startsWith(PREFIX)) return undefined;
  const [kind, id = '', ref] = key.slice(PREFIX.length).split(' ').map(decodeURIComponent);
  return { kind: kind as Reply['kind'], id, ref: ref || undefined };
}
