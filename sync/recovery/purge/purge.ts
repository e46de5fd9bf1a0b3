// `sl purge`: the remotes first, then this clone. Until a remote is replaced nothing has changed, and from then on
// running it again finishes the work. docs/secrets.md is the manual.
import { randomUUID } from 'node:crypto';
import { LedgerError, toLedgerError } from '../../../merge/error.js';
import { withSyncLock } from '../../exchange/sync-lock.js';
import { namePlace, shownWithout } from '../../guards/secret-finds.js';
import { findUnpublishedSecrets, withoutAllowed } from '../../guards/secrets.js';
import type { Ledger } from '../../ledger/ledger.js';
import { listLines } from '../../records/tree-diff.js';
import { tipsUnder } from '../../store/data-branches.js';
import { lacksOurMarks, MARKS_FOLDER } from '../../store/purge-notes.js';
import type { Remote, Store } from '../../store/store.js';
import { finishPurge, purgeClone } from './clone.js';
import { ledgerRefs, ledgerTips } from './commits.js';
import { findStateFilesWith } from './files.js';
import { textsMissedAt, tryToFollow } from './follow.js';
import { faultOfText } from './redaction.js';
import { marker, replaceBranch, type SurveyedRemote, surveyRemote } from './remotes.js';
import { Rewrite } from './rewrite.js';
import type { PurgeOptions, PurgeResult } from './types.js';

export interface PurgeTarget {
  /** The main one first. */
  remotes: readonly Remote[];
  /** Throws if the settings forbid a push there. */
  beforePush: (remote: Remote) => void;
}

// With no new history to compare with, their clones can't learn the text.
const IN_BACKUP =
  'It was also on a branch that is now deleted or rewritten. Whoever fetched that must run `sl purge` too.';
const ALLOW_THE_REST =
  'Revoke it and run `sl sync --allow-secrets`, or drop all unpublished work with `sl recover --reset-to-remote`.';

export async function purge(ledger: Ledger, target: PurgeTarget, options: PurgeOptions): Promise<PurgeResult> {
  const { store } = ledger;
  const { dryRun = false, confirmed, onProgress } = options;
  const typed = checkedText(options);
  return withSyncLock(store, target.remotes[0], async () => {
    const leftBefore = dryRun ? undefined : await finishPurge(ledger, onProgress);
    await ledger.takeInOtherCheckouts();
    await ledger.read();
    const remotes = await surveyAll(ledger, target.remotes, typed, options);
    const found = options.found ? foundTexts(store, remotes) : { texts: [], inIds: [] };
    const texts = [...typed, ...found.texts];
    if (texts.length === 0 && found.inIds.length > 0) throw obstacleError(['an id'], options);
    const rewrite = new Rewrite(store, texts, [], { isDry: dryRun || !confirmed, onProgress });
    if (texts.length > 0) rewrite.run([...ledgerTips(store), ...remotes.flatMap(({ tips }) => [...tips.values()])]);
    if (rewrite.redaction.obstacles.size > 0) throw obstacleError([...rewrite.redaction.obstacles], options);
    const result = { ...describe(store, rewrite, remotes), dry_run: dryRun };
    if (found.inIds.length > 0) result.left.push(`Another secret is part of an id, which stays. ${ALLOW_THE_REST}`);
    warnOfUnchecked(store, rewrite, remotes);
    if (dryRun) return result;
    if (result.places.length === 0) return { ...result, left: leftBefore ?? result.left };
    if (!confirmed) throw confirmationNeeded(result);

    const marks = texts.map(() => `${MARKS_FOLDER}${randomUUID()}.json`);
    const failures = await purgeRemotes(remotes, rewrite, marker(store, marks), target);
    const left = await purgeClone(ledger, rewrite, result.published.length > 0 ? marks : []);
    const done = { ...result, left: [...result.left, ...left] };
    if (failures.length > 0) throw partlyDone(failures, done);
    return done;
  });
}

function checkedText({ text, found }: PurgeOptions): string[] {
  if (text === undefined && found) return [];
  const fault = faultOfText(text?.trim() ?? '');
  if (fault === undefined) return [text?.trim() ?? ''];
  throw new LedgerError(
    'INVALID_INPUT',
    `That text can't be purged: ${fault}.`,
    'Nothing was changed. Give all of it.',
  );
}

/** What stops a sync: the secrets in our unpublished commits, and the texts of a purge that a remote has missed. */
function foundTexts(store: Store, remotes: readonly SurveyedRemote[]): Record<'texts' | 'inIds', string[]> {
  const finds = withoutAllowed(store, findUnpublishedSecrets(store, [...tipsUnder(store, 'refs/heads/').values()]));
  const inIds = finds.flatMap(({ field, text }) => (field === 'id' ? text : []));
  const tips = new Set(remotes.flatMap(({ branches }) => branches.map(({ tip }) => tip)));
  const missed = [...tips].flatMap((tip) => (lacksOurMarks(store, store.treeAt(tip)) ? textsMissedAt(store, tip) : []));
  const texts = new Set([...finds.map(({ text }) => text), ...missed]);
  return { texts: [...texts].filter((text) => !inIds.includes(text)), inIds };
}

/** A teammate's purge is followed first, so that this one builds on it. That may drop what was fetched before. */
async function surveyAll(
  ledger: Ledger,
  remotes: readonly Remote[],
  given: readonly string[],
  options: PurgeOptions,
): Promise<SurveyedRemote[]> {
  const { dryRun, onProgress } = options;
  const all: SurveyedRemote[] = [];
  for (const remote of remotes) {
    onProgress?.(`Fetching from ${remote.name}`);
    const surveyed = await surveyRemote(ledger.store, remote);
    for (const { transport, tip } of dryRun ? [] : surveyed.branches)
      if ((await tryToFollow(ledger, transport, tip, { onProgress, given })) === 'followed')
        return surveyAll(ledger, remotes, given, options);
    all.push(surveyed);
  }
  return all;
}

function obstacleError(obstacles: readonly string[], { text }: PurgeOptions): LedgerError {
  const remedy = text === undefined ? ALLOW_THE_REST : 'Give a longer text, which only the values to be purged have.';
  return new LedgerError(
    'RULE_BROKEN',
    `The text is also part of ${obstacles.join(', and of ')}. Replacing that would damage records.`,
    `Nothing was changed. ${remedy}`,
  );
}

function describe(store: Store, rewrite: Rewrite, remotes: readonly SurveyedRemote[]): Omit<PurgeResult, 'dry_run'> {
  const { redaction, findings, successors } = rewrite;
  const files = redaction.texts.length > 0 && successors.size === 0 ? findStateFilesWith(store.repo, redaction) : [];
  for (const file of files) findings.addFile(file);
  const published = remotes.flatMap(({ remote, tips }) =>
    [...tips].flatMap(([branch, tip]) => (successors.has(tip) ? { remote: remote.name, branch } : [])),
  );
  const isInBackup = [...ledgerRefs(store)].some(([ref, tip]) => !ref.startsWith('refs/heads/') && successors.has(tip));
  return {
    places: findings.places.map((place) => shownWithout(redaction.texts, place)),
    commits: successors.size,
    published,
    left: [
      ...(rewrite.isInNames ? ["It is also in the name or the address of a commit's author, and those stay."] : []),
      ...(published.length === 0 && isInBackup ? [IN_BACKUP] : []),
    ],
  };
}

function holdsText({ tips }: SurveyedRemote, { successors }: Rewrite): boolean {
  return [...tips.values()].some((tip) => successors.has(tip));
}

function warnOfUnchecked({ notify }: Store, rewrite: Rewrite, remotes: readonly SurveyedRemote[]): void {
  for (const { remote } of remotes.filter((one) => one.failure && !holdsText(one, rewrite))) {
    const message = `${remote.name} can't be reached, so it was not checked for the text.`;
    notify({ level: 'warning', message, hint: 'If the text may be there, run `sl purge` again when it answers.' });
  }
}

function confirmationNeeded(result: PurgeResult): LedgerError {
  const places = listLines([...new Set(result.places.map(namePlace))], String);
  const commits = result.commits === 1 ? '1 commit' : `${result.commits} commits`;
  const pushes = listLines(result.published, ({ remote, branch }) => `${remote}/${branch}`);
  const how = pushes ? ` It was published, so this force-pushes:${pushes}` : ' No remote is known to have it.';
  const message = `The text is in:${places}\nA purge rewrites ${commits}, and can't be undone.${how}`;
  return new LedgerError('CONFIRMATION_NEEDED', message, 'Nothing was changed. Add --yes to go on.', { ...result });
}

/** Every branch of a remote gets the mark, so that a teammate on any of them follows. Returns what failed. */
async function purgeRemotes(
  remotes: readonly SurveyedRemote[],
  rewrite: Rewrite,
  marked: (commit: string) => string,
  { beforePush }: PurgeTarget,
): Promise<LedgerError[]> {
  const failures: LedgerError[] = [];
  let hasPushed = false;
  for (const surveyed of remotes.filter((one) => holdsText(one, rewrite))) {
    const { remote, branches, failure } = surveyed;
    try {
      if (failure) throw failure;
      beforePush(remote);
      rewrite.options.onProgress?.(`Pushing to ${remote.name}`);
      for (const branch of branches) {
        await replaceBranch(branch, rewrite, marked);
        hasPushed = true;
      }
    } catch (error) {
      // A clone that left the main remote's history behind could not sync until the purge was finished there.
      if (surveyed === remotes[0] && !hasPushed) throw notStarted(toLedgerError(error));
      failures.push(toLedgerError(error));
    }
  }
  return failures;
}

function notStarted({ code, message, hint, details }: LedgerError): LedgerError {
  if (code !== 'PUSH_REFUSED' && code !== 'REMOTE_UNREACHABLE') return new LedgerError(code, message, hint, details);
  const remedy =
    code === 'PUSH_REFUSED' ? 'A purge needs a force-push: allow that for a moment' : 'Wait until it answers';
  return new LedgerError(code, message, `The text is still there. ${remedy}, then run \`sl purge\` again.`, details);
}

function partlyDone(failures: readonly LedgerError[], done: PurgeResult): LedgerError {
  return new LedgerError(
    failures[0]?.code ?? 'PUSH_REFUSED',
    `The text is purged here, but not on every remote.\n${failures.map(({ message }) => message).join('\n')}`,
    'Put that right, then run `sl purge` again with the same text. Until then, no sync merges from there.',
    { done },
  );
}
