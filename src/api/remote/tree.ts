import type { Entry } from '../../../sync/git/objects.js';
import type { Repository } from '../../../sync/git/repository.js';
import { Blobs } from '../../../sync/records/blobs.js';
import { Tree } from '../../../sync/records/tree.js';
import type { Notice } from '../../../sync/records/types.js';
import { DEFAULT_ISSUES_FOLDER, Layout } from '../../model/layout.js';
import { createSchema } from '../../project/schema.js';
import { fetchTip, tableAt } from './fetch-tip.js';
import type { RemoteLedgerOptions } from './types.js';

// Each entry carries its bytes, so the repository is only asked how to hash them.
const NO_REPOSITORY = { hashAlgorithm: 'sha1' } as Repository;

/** A remote ledger's tip as a tree in memory, so that the rules for a clone's records apply to it too. */
export async function readRemoteTree(
  options: RemoteLedgerOptions & { branch: string },
  notify: (notice: Notice) => void,
): Promise<Tree> {
  const { files } = await fetchTip(options);
  const blobs = new Blobs(NO_REPOSITORY);
  const entries = new Map<string, Entry>();
  for (const [path, read] of files) entries.set(path, blobs.add(await read()));
  const schema = createSchema(new Layout(DEFAULT_ISSUES_FOLDER), notify);
  return new Tree(blobs, { tableAt, define: (table, tree) => schema.define(table, tree) }, entries);
}
