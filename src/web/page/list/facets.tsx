import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { usePlace } from '../data/place.js';
import { type ScreenProps, setParams } from '../data/route.js';
import { useShowMore } from '../parts/controls.js';
import { numberText } from '../parts/format.js';
import { matching } from '../parts/matching.js';
import { countsOf, type Facet, FACETS, keyIn, labelIn } from './query.js';

const FIRST_VALUES = 7;
const MOST_WITHOUT_SEARCH = 12;

export function Facets(props: ScreenProps): VNode {
  const [isOpen, setOpen] = usePlace('filters open', false);
  const chosen = FACETS.flatMap(({ name }) => props.params.getAll(name)).length;
  return (
    <>
      <button class="narrow-only facets-toggle" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        Filters{chosen > 0 && <span class="count">{chosen}</span>}
      </button>
      <div class="facets" data-open={isOpen} data-scroll="facets">
        {FACETS.map((facet) => (
          <FacetChoices facet={facet} {...props} />
        ))}
      </div>
    </>
  );
}

function FacetChoices({ facet, cards, params }: ScreenProps & { facet: Facet }): VNode | null {
  const { name, title } = facet;
  const counts = useMemo(() => countsOf(cards, params, facet), [cards, params]);
  const [words, setWords] = usePlace(`find ${name}`, '');
  const found = matching(counts, words, ([value]) => [labelIn(facet, value)]);
  const [first, more] = useShowMore(found, FIRST_VALUES, name);
  const chosen = params.getAll(name);
  const without = (value: string): string[] => chosen.filter((other) => keyIn(facet, other) !== keyIn(facet, value));
  const isChosen = (value: string): boolean => without(value).length < chosen.length;
  const chosenLater = counts.filter((count) => isChosen(count[0]) && !first.includes(count));
  const toggle = (value: string): void => setParams({ [name]: isChosen(value) ? without(value) : [...chosen, value] });
  if (chosen.length === 0 && counts.every(([value]) => value === '')) return null;
  return (
    <fieldset>
      <legend>{title}</legend>
      {(counts.length > MOST_WITHOUT_SEARCH || words !== '') && (
        <input
          type="search"
          aria-label={`Find among ${title.toLowerCase()}s`}
          placeholder={`Find among ${numberText(counts.length)}`}
          value={words}
          onInput={(event) => setWords(event.currentTarget.value)}
        />
      )}
      {found.length === 0 && <p class="muted">None matches.</p>}
      {[...first, ...chosenLater].map(([value, count]) => (
        <label key={keyIn(facet, value)} class="row">
          <input type="checkbox" checked={isChosen(value)} onChange={() => toggle(value)} />
          <span class="clip" title={value}>
            {labelIn(facet, value)}
          </span>
          <span class="muted">{numberText(count)}</span>
        </label>
      ))}
      {more}
    </fieldset>
  );
}
