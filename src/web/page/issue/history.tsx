import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useRead } from '../data/live.js';
import { FieldChanges, shownFields } from '../parts/changes.js';
import { useShowMore } from '../parts/controls.js';
import { fieldName } from '../parts/format.js';
import { Person, Time } from '../parts/marks.js';
import { MissingHistory } from '../parts/missing-history.js';
import { Pending } from '../parts/states.js';

const VERBS = { added: 'added it', modified: 'changed it', deleted: 'deleted it' };

export function History({ id }: { id: string }): VNode {
  const loaded = useRead('board.activity', { id });
  const [field, setField] = useState('');
  const steps = (loaded.value ?? []).flatMap(({ author, date, changes }) =>
    changes.map((diff) => ({ author, date, ...diff })),
  );
  const names = [...new Set(steps.flatMap(({ fields }) => shownFields(fields)))].toSorted();
  const narrowed = steps.flatMap((step) => {
    const change = step.fields[field];
    return change ? { ...step, fields: { [field]: change } } : [];
  });
  const [first, more] = useShowMore(field ? narrowed : steps, 10);
  return (
    <section>
      <div class="row">
        <h2 class="grow">History</h2>
        {names.length > 0 && (
          <select aria-label="History of" value={field} onChange={(event) => setField(event.currentTarget.value)}>
            <option value="">All fields</option>
            {names.map((name) => (
              <option value={name}>{fieldName(name)}</option>
            ))}
          </select>
        )}
      </div>
      {!loaded.value && <Pending of={loaded} />}
      <ol class="timeline">
        {first.map(({ author, date, change, fields }) => (
          <li>
            <p class="row">
              <Person name={author} />
              <span class="muted">{VERBS[change]}</span>
              <Time value={date} />
            </p>
            <FieldChanges fields={fields} />
          </li>
        ))}
      </ol>
      {more}
      {steps.at(-1)?.change !== 'added' && <MissingHistory />}
    </section>
  );
}
