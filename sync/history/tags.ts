import { textOf } from '../../merge/codec/json.js';
import { LedgerError } from '../../merge/error.js';
import { isValidRefName } from '../git/refs.js';
import type { Ledger } from '../ledger/ledger.js';
import { bookkeepingPath, TAGS } from '../records/bookkeeping.js';
import type { Tree } from '../records/tree.js';
import type { Tag } from './types.js';
import { resolveRevision } from './revision.js';

/** Tags are rows of the ledger, not git refs: they travel with the one branch and stay out of the code's tags. */
export function listTags(tree: Tree): Tag[] {
  return [...tree.rows(TAGS)].map(({ row: { id, value } }) => ({
    name: id,
    commit: textOf(value.commit),
    author: textOf(value.author),
    date: textOf(value.date),
  }));
}

export function createTag(ledger: Ledger, name: string, revision = 'HEAD'): Promise<Tag> {
  if (!isValidRefName(name) || /^(?:head|now|today|yesterday|\d{4}-\d\d-\d\d)$/i.test(name)) {
    throw new LedgerError(
      'INVALID_INPUT',
      `"${name}" can't be a tag: it is not a valid git name, or it reads as a date.`,
      'Use a name such as v1.2 or sprint-14.',
    );
  }
  return ledger.locked(
    (transaction) => {
      transaction.branch.seal();
      return transaction.write((draft) => {
        const commit = resolveRevision(ledger.store, transaction.head, revision);
        const existing = listTags(draft.base).find((tag) => tag.name === name);
        if (existing)
          throw new LedgerError(
            'RULE_BROKEN',
            `The tag ${name} exists already, at ${existing.commit.slice(0, 8)}.`,
            `Choose another name, or run \`sl tag --delete ${name}\` first.`,
          );
        const fields = { commit, author: ledger.store.identity.actor(), date: draft.now.toISOString() };
        draft.put(TAGS, bookkeepingPath(TAGS), { id: name, ...fields });
        return { subject: `Tag ${name}`, value: { name, ...fields } };
      });
    },
    { purpose: 'write' },
  );
}

export function deleteTag(ledger: Ledger, name: string): Promise<Tag> {
  return ledger.write((draft) => {
    const tag = listTags(draft.base).find((other) => other.name === name);
    if (!tag) throw new LedgerError('NOT_FOUND', `There is no tag ${name}.`, 'Run `sl tag` to list them.');
    draft.set(TAGS, name, undefined);
    return { subject: `Delete the tag ${name}`, value: tag };
  });
}
