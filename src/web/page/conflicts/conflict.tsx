import type { VNode } from 'preact';
import { useContext, useState } from 'preact/hooks';
import type { Side } from '../../../../merge/types.js';
import type { ConflictReview, Refusal } from '../../../conflicts/review-types.js';
import { CAN_WRITE } from '../data/client.js';
import { write } from '../data/write.js';
import { recordName, recordNoun } from '../parts/changes.js';
import { confirm } from '../parts/confirm.js';
import { useBusy } from '../parts/controls.js';
import { type Line, Lines, withoutFarLines } from '../parts/diff.js';
import { Person, Time } from '../parts/marks.js';
import { pathName } from '../parts/readable.js';
import { IssueName, IssueTitle, OtherTitles, useTitles } from '../parts/titles.js';
import { linesOf } from './versions.js';
import { absenceOf, causeOf, type Choice, labelOf, roleOf } from './wording.js';

interface Props {
  review: ConflictReview;
  /** Each side's data branch, if merging those would raise it. There is then nothing to decide yet. */
  branches?: Record<Side, string>;
}

const SIDES = ['ours', 'theirs'] as const;
const MOST_LINES = 40;

export function ConflictView(props: Props): VNode {
  const titles = new Map([...useContext(OtherTitles), ...Object.entries(props.review.deletedTitles)]);
  return (
    <OtherTitles.Provider value={titles}>
      <Conflict {...props} />
    </OtherTitles.Provider>
  );
}

function Conflict({ review, branches }: Props): VNode {
  const isPreview = branches !== undefined;
  const { conflict, title, sides } = review;
  const { table, record_id: recordId, file, path, kept } = conflict;
  const lines = linesOf(review, useTitles());
  const [isShortened, setShortened] = useState(true);
  const isLong = SIDES.some((side) => lines[side].length > MOST_LINES);
  const button = useChoices(review, CAN_WRITE && !isPreview);
  const version = (which: Side | 'now'): VNode => {
    const isCut = isShortened && isLong && lines[which].some(({ kind }) => kind !== 'same');
    return <Version lines={isCut ? withoutFarLines(lines[which]) : lines[which]} absence={absenceOf(conflict)} />;
  };
  return (
    <section class="panel padded conflict" data-id={conflict.id}>
      <div class="row wrap">
        {recordId !== null && title && <span class="id">{recordName(table, recordId)}</span>}
        <h2 class="grow">
          {table === 'issues' && recordId !== null ? (
            <IssueTitle id={recordId} title={title || recordId} />
          ) : (
            title || (recordId === null ? file : recordName(table, recordId))
          )}
        </h2>
        {!isPreview && <Time value={conflict.created_at} />}
      </div>
      <p class="muted">
        {path.length > 0 && <span class="tag">{pathName(path)}</span>} {causeOf(conflict)}{' '}
        {kept === null && <strong>The clone that merges them publishes nothing until someone decides.</strong>}
      </p>
      <div class="sides">
        {SIDES.map((side) => {
          const [author, role] = [conflict[`${side}_by`], branches ? `on ${branches[side]}` : roleOf(conflict, side)];
          const { stands, refusal } = sides[side];
          return (
            <div
              class="side"
              role="group"
              aria-label={`Version ${[author && `of ${author}`, role].filter(Boolean).join(', ')}`}
            >
              <p class="row">
                {author && <Person name={author} />}
                {role && <span class="muted">{role}</span>}
                {stands && (
                  <span class="tag" data-change="added">
                    {isPreview ? 'would stand' : 'stands now'}
                  </span>
                )}
                {isPreview && !stands && conflict.kind !== 'unique' && <span class="tag attention">would lose</span>}
              </p>
              {version(side)}
              {refusal ? <WhyNot refusal={refusal} review={review} /> : button(side)}
            </div>
          );
        })}
      </div>
      {isLong && (
        <button class="quiet more" aria-expanded={!isShortened} onClick={() => setShortened(!isShortened)}>
          {isShortened ? 'Show all lines' : 'Show only the lines near the marks'}
        </button>
      )}
      {SIDES.every((side) => !sides[side].stands) && (
        <div class="side" role="group" aria-label={isPreview ? 'After the merge' : 'As it is now'}>
          <Standing review={review} isPreview={isPreview} version={version('now')} />
          {button('keep')}
        </div>
      )}
    </section>
  );
}

/** Gives the button for a choice. The operation refuses one whose conflict is no longer as it is shown. */
function useChoices(review: ConflictReview, isOffered: boolean): (choice: Choice) => VNode | false {
  const { conflict, title, sides, digest } = review;
  const [firstDigest] = useState(digest);
  const [isBusy, run] = useBusy();
  async function decide(choice: Choice): Promise<void> {
    const force = choice !== 'keep' && sides[choice].replacesEdit;
    // The page follows the ledger, so the edit may have appeared just before the click.
    if (force && digest !== firstDigest) {
      const text = 'It was edited while this conflict was on your screen. That edit would be replaced.';
      if (!(await confirm({ title: 'Replace the newer edit?', text, yes: 'Replace it' }))) return;
    }
    const done = (): string => `Settled the conflict in ${title || (conflict.record_id ?? conflict.file)}.`;
    await write('conflicts.resolve', { ids: [conflict.id], choice, force, seen: digest }, { done });
  }
  return (choice) =>
    isOffered && (
      <button aria-disabled={isBusy} onClick={() => run(() => decide(choice))}>
        {labelOf(review, choice)}
      </button>
    );
}

function Version({ lines, absence }: { lines: Line[]; absence: string }): VNode {
  return lines.length > 0 ? <Lines lines={lines} /> : <p class="muted grow">{absence}</p>;
}

/** What stands, where that is neither side. */
function Standing({ review, isPreview, version }: Props & { isPreview: boolean; version: VNode }): VNode {
  const { conflict, exists, isEdited } = review;
  if (conflict.kind === 'unique')
    return <p>Until one is chosen, no row is deleted. Rows that depend on one go with it.</p>;
  if (!exists && conflict.path.length > 0)
    return (
      <p>
        The {recordNoun(conflict.table)} has been deleted since. To take a side, first bring it back with{' '}
        <code>sl restore {conflict.record_id}</code>.
      </p>
    );
  return (
    <>
      <h3>{isPreview ? 'After the merge it would be:' : `${isEdited ? 'Edited since. ' : ''}It stands now as:`}</h3>
      {version}
    </>
  );
}

function WhyNot({
  refusal: { cause, message, ids },
  review,
}: {
  refusal: Refusal;
  review: ConflictReview;
}): VNode | null {
  if (cause === 'deleted') return null;
  const { kind, table, field } = review.conflict;
  if (kind === 'broken-line')
    return <p class="muted">This is no record, so it can’t be stored. Copy what you need of it.</p>;
  if (table === 'file') return <p class="muted">This version of sl can’t write that file. Copy what you need of it.</p>;
  if (cause === 'other') return <p class="muted">{message}</p>;
  const step =
    field === 'parentId' ? ', each a child of the next' : field === 'blocked_by' ? ', each blocking the next' : '';
  return (
    <div class="muted">
      <p>
        {cause === 'cycle'
          ? `This can’t be taken while it makes a cycle${step}:`
          : 'This can’t be taken, since it links to what was deleted:'}
      </p>
      <ol>
        {ids.map((id) => (
          <li>{table === 'issues' ? <IssueName id={id} /> : id}</li>
        ))}
      </ol>
    </div>
  );
}
