// The data branches of this clone and, on request, of the remote.
import type { VNode } from 'preact';
import type { DataBranch } from '../../../project/branches/types.js';
import type { Reply } from '../../protocol.js';
import { useRead } from '../data/live.js';
import { usePlace } from '../data/place.js';
import { linkTo } from '../data/route.js';
import { useBusy } from '../parts/controls.js';
import { Banner } from '../parts/states.js';
import { askRemote } from './ask-remote.js';

export function Branches(): VNode {
  const known = useRead('branches.list', { offline: true });
  const [looked, setLooked] = usePlace<Reply<DataBranch[]> | null>('branches', null);
  const [isBusy, run] = useBusy();
  const found = looked && 'value' in looked ? looked.value : undefined;
  const error = looked && 'error' in looked ? looked.error : known.error;
  const current = known.value?.find((branch) => branch.current)?.name;
  const here = (known.value ?? []).filter(({ local }) => local || !found);
  const others = [...new Map([...here, ...(found ?? [])].map((branch) => [branch.name, branch])).values()].filter(
    ({ name }) => name !== current,
  );
  const look = async (): Promise<void> => {
    setLooked(null);
    setLooked(await askRemote('branches.list', {}));
  };
  return (
    <section class="branches">
      <div class="row wrap">
        <h2 class="grow">Data branches</h2>
        <button aria-disabled={isBusy} onClick={() => run(look)}>
          Look for teammates’ branches
        </button>
      </div>
      {error && <Banner tone="error" {...error} />}
      {looked?.notices.map(({ level, message, hint }) => (
        <Banner tone={level} message={message} hint={hint} />
      ))}
      <p class="muted" role="status">
        {current && `This checkout is on ${current}. `}
        {isBusy ? 'Asking the remote…' : statusOf(others.length, found !== undefined && looked?.notices.length === 0)}
      </p>
      {current && others.length > 0 && (
        <ul class="panel rows">
          {others.map((branch) => (
            <li key={branch.name} class="row wrap">
              <a class="branch-name" href={linkTo('activity', { branch: branch.name })}>
                {branch.name}
              </a>
              <span class="muted">{placeOf(branch)}</span>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}

function statusOf(count: number, hasAsked: boolean): string {
  if (count > 0) return `${hasAsked ? 'These are all the others. ' : ''}Open one to review what it would bring.`;
  return hasAsked ? 'No teammate has published another.' : 'This clone knows of no other.';
}

function placeOf({ local, published }: DataBranch): string {
  if (!local) return 'on the remote only';
  return published ? 'published' : 'in this clone only';
}
