// An object's id is the hash of its content, so any file with the same bytes is as good as the one that was lost.
import { join } from 'node:path';
import { TableFile } from '../../../merge/codec/table-file.js';
import { readBytes, removeFile } from '../../disk/files.js';
import { ExportState } from '../../exports/state.js';
import { objectId } from '../../git/objects.js';
import { otherCheckouts } from '../../git/other-checkouts.js';
import type { Repository } from '../../git/repository.js';
import { git, gitText } from '../../git/runner.js';
import { FORMAT_MARKER } from '../../records/format.js';
import type { Shown, Survey } from '../../store/damage.js';
import { Store } from '../../store/store.js';
import { remakeCommits } from './remade-commits.js';

/** Gives git the lost files that the worktrees and the exports hold, and the folders and commits that the worktrees describe. */
export function restoreFromFiles(store: Store, survey: Survey, folder: string): void {
  const { graph, worktrees } = survey;
  const wanted = new Set([...graph.lost].filter((oid) => graph.typeOf(oid) === 'blob'));
  for (const input of wanted.size > 0 ? copies(store, worktrees, wanted) : []) {
    if (wanted.delete(objectId(store.repo, input)))
      git(store.repo, ['hash-object', '-w', '--no-filters', '--stdin'], { input });
    if (wanted.size === 0) break;
  }
  remakeCommits(store, survey, writeShownTrees(store.repo, worktrees, folder));
}

/** The tree of each commit that a worktree shows. Its manifest lists every file. */
export function writeShownTrees(repo: Repository, worktrees: readonly Shown[], folder: string): Map<string, string> {
  const trees = new Map<string, string>();
  const env = { GIT_INDEX_FILE: join(folder, 'index') };
  const config = ['core.splitIndex=false', 'core.sparseCheckout=false', 'core.ignoreCase=false'];
  for (const { worktree } of worktrees) {
    if (!worktree.manifest) continue;
    for (const suffix of ['', '.lock']) removeFile(env.GIT_INDEX_FILE + suffix);
    const input = [...worktree.entries].map(([path, { mode, oid }]) => `${mode} ${oid}\t${path}\0`).join('');
    git(repo, ['update-index', '-z', '--index-info'], { input, env, config });
    trees.set(worktree.manifest.commit, gitText(repo, ['write-tree', '--missing-ok'], { env, config }));
  }
  return trees;
}

/** What each checkout remembers of its exports. */
export function exportStates({ repo, schema, options }: Store): ExportState[] {
  return [repo, ...otherCheckouts(repo)].map((checkout) => {
    const { branch = options.branch } = new ExportState(new Store(checkout, schema, options));
    return new ExportState(new Store(checkout, schema, { ...options, branch }));
  });
}

function* copies(store: Store, worktrees: readonly Shown[], wanted: ReadonlySet<string>): Generator<Buffer> {
  yield FORMAT_MARKER;
  for (const { worktree } of worktrees)
    for (const [path, { oid }] of worktree.entries) if (wanted.has(oid)) yield* fileAt(join(worktree.folder, path));
  for (const state of exportStates(store))
    for (const path of state.survey(store.emptyTree).keys()) {
      yield* fileAt(state.locate(path));
      const bases = state.bases(path).map(({ bytes }) => bytes);
      yield* bases;
      if (bases[0]) yield* earlierVersions(state, path, bases[0], wanted);
    }
}

function* earlierVersions(
  state: ExportState,
  path: string,
  last: Buffer,
  wanted: ReadonlySet<string>,
): Generator<Buffer> {
  const { steps } = state.reverseDeltas(path);
  let bytes = last;
  for (const { rows } of steps.slice(0, steps.findLastIndex(({ older }) => wanted.has(older)) + 1))
    yield (bytes = TableFile.read(bytes).write(rows));
}

function fileAt(path: string): Buffer[] {
  const bytes = readBytes(path);
  return bytes ? [bytes] : [];
}
