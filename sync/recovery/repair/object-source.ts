// A fetch brings nothing that git believes it has. So objects are gathered in an empty repository, and copied from there.
import { join } from 'node:path';
import type { LedgerError } from '../../../merge/error.js';
import { listFolder, readBytes } from '../../disk/files.js';
import { addressOf } from '../../exchange/remote/remote-address.js';
import { unreachableError } from '../../exchange/remote/remote-errors.js';
import { noteGrowth, PACK_BYTES } from '../../git/growth.js';
import { ObjectGraph } from '../../git/integrity/object-graph.js';
import { createScratchRepository } from '../../git/integrity/scratch-repository.js';
import { FETCH_FLAGS, FETCH_SETTINGS } from '../../git/invocation.js';
import { gitPath, type Repository } from '../../git/repository.js';
import { git, gitOverNetwork } from '../../git/runner.js';
import type { Remote, Store } from '../../store/store.js';

export class ObjectSource {
  readonly #scratch: Repository;
  /** The clone's remotes, credentials, proxies and file modes. */
  readonly #config: string[];
  #fetches = 0;

  constructor(
    readonly store: Store,
    folder: string,
  ) {
    this.#scratch = createScratchRepository(store.repo, folder);
    this.#config = [`include.path=${gitPath(join(store.repo.commonDir, 'config'))}`];
  }

  /** Fetches every branch of the ledger. Returns the error if the remote can't be reached. */
  async fetch(remote: Remote): Promise<LedgerError | undefined> {
    const { repo, mainBranch, options } = this.store;
    const refspec = `+refs/heads/${mainBranch}*:refs/donor/${this.#fetches++}/branch*`;
    const args = [`--git-dir=${this.#scratch.gitDir}`, 'fetch', ...FETCH_FLAGS, '--no-filter'];
    const result = await gitOverNetwork(
      // A relative URL counts from the clone.
      { ...this.#scratch, root: repo.root },
      [...args, '--', addressOf(remote), refspec],
      { at: Date.now() + options.timeoutMs },
      [...this.#config, ...FETCH_SETTINGS],
    );
    return result.status === 0 ? undefined : unreachableError(this.store, remote, result);
  }

  /** Reads as much of each broken pack in the folder as can be read. */
  salvage(folder: string): void {
    for (const name of listFolder(folder)) {
      const options = { input: readBytes(join(folder, name)), allow: [1, 128], config: ['core.looseCompression=1'] };
      // Only the index may have been at fault, and unpacking stores each version of a file whole.
      if (git(this.#scratch, ['index-pack', '--stdin'], options).status !== 0)
        git(this.#scratch, ['unpack-objects', '-q', '-r'], options);
    }
  }

  /** Gives the clone those of the objects that are here, with what they reach. Returns whether there were any. */
  give(oids: Iterable<string>): boolean {
    const { repo } = this.store;
    const found = [...new ObjectGraph(this.#scratch).walk(oids).present.keys()];
    if (found.length === 0) return false;
    const target = join(repo.commonDir, 'objects', 'pack', 'pack');
    git(this.#scratch, ['pack-objects', '--quiet', '--delta-base-offset', '--window-memory=256m', target], {
      input: `${found.join('\n')}\n`,
      config: this.#config,
    });
    noteGrowth(repo, PACK_BYTES);
    return true;
  }
}
