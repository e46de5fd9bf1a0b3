import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { digestAsMarkdown, sectionsOf, startInWords } from '../../../team/digest/markdown.js';
import type { DigestItem } from '../../../team/digest/types.js';
import { useRead } from '../data/live.js';
import { issueLink, type ScreenProps, setParams } from '../data/route.js';
import { tell } from '../data/toasts.js';
import { Choice, SpecChoice, Toolbar, useShowMore } from '../parts/controls.js';
import { numberText } from '../parts/format.js';
import { Person, Time } from '../parts/marks.js';
import { Empty, Pending } from '../parts/states.js';

const PERIODS: [string, string][] = [
  ['today', 'Since this morning'],
  ['', 'Since yesterday'],
  ['1w', 'For a week'],
  ['30d', 'For 30 days'],
];
const DAY = /^\d{4}-\d\d-\d\d$/;

export function Digest({ cards, params }: ScreenProps): VNode {
  const [since, spec] = [params.get('since') || undefined, params.get('spec') || undefined];
  const loaded = useRead('history.digest', { since, spec });
  // The answer for another period must not be taken for this one's.
  const digest = loaded.input?.since === since && loaded.input?.spec === spec ? loaded.value : undefined;
  const sections = digest ? sectionsOf(digest) : [];
  return (
    <div class="narrow stack digest">
      <Toolbar title="Digest">
        <Choice label="Period" name="since" params={params} options={PERIODS} />
        <DayBox since={since ?? ''} />
        <SpecChoice cards={cards} params={params} />
        <button aria-disabled={!digest} onClick={() => digest && void copy(digestAsMarkdown(digest, since))}>
          Copy as Markdown
        </button>
      </Toolbar>
      {(!digest || loaded.error) && <Pending of={loaded} />}
      {digest && sections.length === 0 && (
        <Empty title={`Nothing to report since ${startInWords(since)}`} hint="Try a longer period." />
      )}
      {sections.map((section) => (
        <Section key={section.heading} {...section} />
      ))}
    </div>
  );
}

function DayBox({ since }: { since: string }): VNode {
  // While the year is typed, it passes through 0002 and 0020, which the box itself calls invalid.
  const onInput = ({ currentTarget: { value, validity } }: { currentTarget: HTMLInputElement }): void => {
    if (value !== '' && validity.valid) setParams({ since: value }, 'since');
  };
  const box = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (box.current && box.current.value !== since) box.current.value = DAY.test(since) ? since : '';
  }, [since]);
  return <input ref={box} type="date" min="1970-01-01" max="9999-12-31" aria-label="Since a date" onInput={onInput} />;
}

function Section({ heading, items }: { heading: string; items: DigestItem[] }): VNode {
  const [shown, more] = useShowMore(items, 30, heading);
  return (
    <section aria-label={heading}>
      <h2>
        {heading}
        <span class="count">{numberText(items.length)}</span>
      </h2>
      <ul class="panel rows digest-list">
        {shown.map(({ id, title, by, at }) => (
          <li class="row wrap">
            <a href={issueLink(id)}>
              <span class="id">{id}</span> {title}
            </a>
            {by !== null && <Person name={by} />}
            <Time value={at} />
          </li>
        ))}
      </ul>
      {more}
    </section>
  );
}

async function copy(markdown: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(`${markdown}\n`);
    tell({ tone: 'info', message: 'Copied the digest.' });
  } catch {
    tell({ tone: 'error', message: 'The browser did not let the page copy.', hint: '`sl digest` prints the same.' });
  }
}
