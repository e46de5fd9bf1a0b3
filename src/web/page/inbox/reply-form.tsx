import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Problem } from '../../protocol.js';
import { useDraft } from '../data/drafts.js';
import { useBusy } from '../parts/controls.js';
import { submitOnCtrlEnter } from '../parts/keys.js';
import { Banner } from '../parts/states.js';

interface Props {
  draftKey: string;
  label: string;
  verb: string;
  /** Gives `undefined` if the text was not saved. */
  send: (text: string, onProblem: (problem: Problem) => void) => Promise<unknown>;
  /** More buttons. */
  children?: ComponentChildren;
}

/** A text that is kept as a draft until it is saved. */
export function ReplyForm({ draftKey, label, verb, send, children }: Props): VNode {
  const draft = useDraft<string>(draftKey);
  const [problem, setProblem] = useState<Problem>();
  const [isBusy, run] = useBusy();
  const text = draft.value ?? '';
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    setProblem(undefined);
    if (text.trim() !== '') run(async () => (await send(text, setProblem)) !== undefined && draft.drop());
    else {
      // The browser then asks for a text, in its own words.
      const form = event.currentTarget as HTMLFormElement;
      draft.drop();
      requestAnimationFrame(() => form.reportValidity());
    }
  };
  return (
    <form class="reply" onSubmit={onSubmit} onKeyDown={submitOnCtrlEnter}>
      <textarea
        required
        rows={1}
        aria-label={label}
        placeholder={label}
        value={text}
        readOnly={isBusy}
        onInput={(event) => draft.keep(event.currentTarget.value)}
      />
      <div class="actions">
        <button aria-disabled={isBusy} title="Ctrl+Enter">
          {verb}
        </button>
        {children}
      </div>
      {problem && <Banner tone="error" {...problem} />}
    </form>
  );
}
