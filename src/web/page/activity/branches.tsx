// The data branches beside this one: what each would bring, and merging it.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { RecordDiff } from '../../../../sync/records/types.js';
import type { Problem } from '../../protocol.js';
import { ask, CAN_WRITE } from '../data/client.js';
import { useRead } from '../data/live.js';
import { linkTo, setParams } from '../data/route.js';
import { tell } from '../data/toasts.js';
import { write } from '../data/write.js';
import { RecordChange, shownFields } from '../parts/changes.js';
import { useBusy, useShowMore } from '../parts/controls.js';
import { counted } from '../parts/format.js';
import { Banner, Pending } from '../parts/states.js';

export function Branches({ chosen }: { chosen: string | null }): VNode | null {
  const [asksRemote, setAsksRemote] = useState(false);
  const { value: branches } = useRead('branches.list', { offline: !asksRemote });
  if (!branches) return null;
  const into = branches.find(({ current }) => current)?.name ?? 'main';
  const others = branches.filter(({ current }) => !current);
  return (
    <>
      <div class="row wrap">
        <span class="muted">
          On the data branch <strong>{into}</strong>
          {others.length > 0 && '. Review:'}
        </span>
        {others.map(({ name }) => (
          <a class="pill" href={linkTo('activity', { branch: name })} aria-current={name === chosen}>
            {name}
          </a>
        ))}
        {!asksRemote && (
          <button class="quiet more" onClick={() => setAsksRemote(true)}>
            Look for teammates’ branches
          </button>
        )}
      </div>
      {chosen && <Review key={chosen} name={chosen} into={into} />}
    </>
  );
}

function Review({ name, into }: { name: string; into: string }): VNode {
  const loaded = useRead('branches.diff', { name });
  const changes = loaded.value;
  const [first, more] = useShowMore(changes ?? [], 30);
  const [problem, setProblem] = useState<Problem>();
  const [isBusy, run] = useBusy();

  async function merge(): Promise<void> {
    const latest = await ask('branches.diff', { name });
    if ('value' in latest && gistOf(latest.value) !== gistOf(changes ?? [])) {
      loaded.reload();
      tell({ tone: 'warning', message: `${name} has changed, so nothing was merged.`, hint: 'Look again.' });
      return;
    }
    const merged = await write('branches.merge', { name }, { onProblem: setProblem });
    if (!merged) return;
    setParams({ branch: '' });
    const conflicts = merged.conflicts.length > 0 ? `, with ${counted(merged.conflicts.length, 'conflict')}` : '';
    tell({ tone: conflicts ? 'warning' : 'info', message: `Merged ${name} into ${into}${conflicts}.` });
  }

  if (!changes) return <Pending of={loaded} />;
  return (
    <section class="panel padded">
      <div class="row wrap">
        <h2 class="grow">{`${name} would bring ${counted(changes.length, 'change')}`}</h2>
        {CAN_WRITE && changes.length > 0 && (
          <button class="primary" aria-disabled={isBusy} onClick={() => run(merge)}>
            Merge into {into}
          </button>
        )}
      </div>
      {problem && <Banner tone="error" {...problem} />}
      {loaded.notices?.map(({ level, message, hint }) => (
        <Banner tone={level} message={message} hint={hint} />
      ))}
      {first.map((diff) => (
        <RecordChange diff={diff} />
      ))}
      {more}
    </section>
  );
}

/** What the reviewer saw, without the times that each preview stamps anew. */
function gistOf(changes: readonly RecordDiff[]): string {
  return JSON.stringify(
    changes.map(({ id, change, fields }) => [id, change, shownFields(fields).map((field) => fields[field])]),
  );
}
