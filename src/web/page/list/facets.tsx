import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { type ScreenProps, setParams } from '../data/route.js';
import { useShowMore } from '../parts/controls.js';
import { countsOf, type Facet, FACETS } from './query.js';

export function Facets(props: ScreenProps): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <div class="facets" data-open={isOpen}>
      <button class="narrow-only" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        Filters
      </button>
      {FACETS.map((facet) => (
        <FacetChoices facet={facet} {...props} />
      ))}
    </div>
  );
}

function FacetChoices({ facet, cards, params }: ScreenProps & { facet: Facet }): VNode | null {
  const counts = useMemo(() => countsOf(cards, params, facet), [cards, params]);
  const [first, more] = useShowMore(counts, 6, facet.name);
  const chosen = params.getAll(facet.name);
  const chosenLater = counts.slice(first.length).filter(([value]) => chosen.includes(value));
  const toggle = (value: string): void =>
    setParams({
      [facet.name]: chosen.includes(value) ? chosen.filter((other) => other !== value) : [...chosen, value],
    });
  if (chosen.length === 0 && counts.every(([value]) => value === '')) return null;
  return (
    <fieldset>
      <legend>{facet.title}</legend>
      {[...first, ...chosenLater].map(([value, count]) => (
        <label key={value} class="row">
          <input type="checkbox" checked={chosen.includes(value)} onChange={() => toggle(value)} />
          <span class="clip" title={value}>
            {facet.labelOf?.(value) ?? (value || 'None')}
          </span>
          <span class="muted">{count.toLocaleString('en')}</span>
        </label>
      ))}
      {more}
    </fieldset>
  );
}
