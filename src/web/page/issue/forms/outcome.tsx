import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { SLOW_MS } from '../../data/write.js';
import { Banner } from '../../parts/states.js';
import type { FormState } from './form.js';

/** What became of saving, if the form is still there to tell. */
export function Outcome({ form: { isBusy, problem } }: { form: FormState }): VNode | null {
  if (isBusy) return <StillSaving />;
  return problem ? <Banner tone="error" {...problem} /> : null;
}

/** A write may wait a minute for a lock. */
function StillSaving(): VNode | null {
  const [isSlow, setSlow] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSlow(true), SLOW_MS);
    return () => clearTimeout(timer);
  }, []);
  const hint = 'Another program may be writing, or the remote may be slow. Your text is kept.';
  return isSlow ? <Banner tone="warning" message="Still saving…" hint={hint} /> : null;
}
