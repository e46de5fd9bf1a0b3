import type { Head } from '../records/tree.js';
import { Branch } from './branch.js';
import type { PlannedCommit } from './commit-writer.js';

/** For a dry run or a read-only `.git`. Only `head` changes, so its tree can be ahead of its commit. */
export class PreviewBranch extends Branch {
  override moveTo(head: Head): void {
    const hasMoved = head.commit !== this.head.commit;
    this.head = head;
    if (hasMoved) this.showHead();
  }

  protected override append({ tree }: PlannedCommit): void {
    this.head = { commit: this.head.commit, tree };
  }

  protected override showHead(): void {
    this.store.follow(this.head.tree);
  }

  // The rest would only write to git.
  override seal(): void {}
  override keepHistory(): void {}
  protected override keepIfLeftBehind(): void {}
  protected override createRefs(): void {}
}
