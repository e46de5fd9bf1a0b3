import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { groupByEach } from '../../../../merge/multimap.js';
import { HOLD_NAMES, reasonsOf } from '../../../issues/views/plan/outlook.js';
import type { Reason } from '../../../issues/views/plan/types.js';
import { usePlace } from '../data/place.js';
import { setParams } from '../data/route.js';
import { useShowMore } from '../parts/controls.js';
import { Empty } from '../parts/states.js';
import { EpicRow } from './epic-row.js';
import type { Epic, LedgerPlan } from './ledger-plan.js';

interface Props {
  plan: LedgerPlan;
  epics: readonly Epic[];
}

const REASON_NAMES: Record<Reason, string> = {
  ...HOLD_NAMES,
  blocker: 'Blocked',
  closable: 'Can be closed',
  empty: 'No issues',
};

/** `reason` narrows the open epics to those that it holds up. */
export function Epics({ plan, epics, reason }: Props & { reason: string | null }): VNode {
  const open = useMemo(() => epics.filter(({ card }) => card.stage !== 'done'), [epics]);
  const byReason = useMemo<Map<string, Epic[]>>(
    () => groupByEach(open, ({ card, progress }) => reasonsOf(card.id, progress, plan.waits)),
    [open],
  );
  const closed = epics.filter(({ card }) => card.stage === 'done');
  const hasWork = ({ progress }: Epic): boolean => progress.left.length > 0;
  return (
    <section class="panel padded epics">
      <h2>
        Open epics, by work left<span class="count">{open.length}</span>
      </h2>
      {plan.epics.length === 0 ? (
        <Empty title="No epics" hint='Group work with `sl create "A title" --type epic`.' />
      ) : (
        epics.length === 0 && <p class="muted">No epic matches.</p>
      )}
      {(byReason.size > 1 || reason) && (
        <div class="row wrap reasons" role="group" aria-label="What holds them up">
          {Object.entries(REASON_NAMES)
            .filter(([key]) => byReason.has(key) || key === reason)
            .map(([key, name]) => (
              <button
                key={key}
                aria-pressed={key === reason}
                onClick={() => setParams({ why: key === reason ? '' : key })}
              >
                {name} <span class="count">{byReason.get(key)?.length ?? 0}</span>
              </button>
            ))}
        </div>
      )}
      <EpicList name="Open epics" plan={plan} epics={reason ? (byReason.get(reason) ?? []) : open} />
      <Folded name="Closed, with work left" plan={plan} epics={closed.filter(hasWork)} />
      <Folded name="Finished" plan={plan} epics={closed.filter((epic) => !hasWork(epic))} />
    </section>
  );
}

function Folded({ name, plan, epics }: Props & { name: string }): VNode | null {
  const [isOpen, setOpen] = usePlace(`unfolded ${name}`, false);
  if (epics.length === 0) return null;
  return (
    <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {name} <span class="count">{epics.length}</span>
      </summary>
      {isOpen && <EpicList name={name} plan={plan} epics={epics} />}
    </details>
  );
}

function EpicList({ name, plan, epics }: Props & { name: string }): VNode | null {
  const [first, more] = useShowMore(epics, 8, name);
  if (epics.length === 0) return null;
  return (
    <div class="epic-list">
      <ul aria-label={name}>
        {first.map((epic) => (
          <li key={epic.card.id}>
            <EpicRow plan={plan} epic={epic} hasGraphLink />
          </li>
        ))}
      </ul>
      {more}
    </div>
  );
}
