import type { ComponentChildren, VNode } from 'preact';
import type { DraftName } from '../issue/forms/draft-names.js';
import { Form, type Send, useForm } from '../issue/forms/form.js';
import { Outcome } from '../issue/forms/outcome.js';
import { Banner } from '../parts/states.js';

interface Props {
  name: DraftName;
  label: string;
  verb: string;
  send: (text: string, options: Parameters<Send>[0]) => Promise<unknown>;
  /** What it was for has left the inbox. */
  isOver?: boolean | undefined;
  /** More buttons. */
  children?: ComponentChildren;
}

export function ReplyForm({ name, label, verb, send, isOver, children }: Props): VNode {
  const form = useForm(name, { values: { text: '' } });
  return (
    <Form class="reply" form={form} send={(options) => send(form.values.text ?? '', options)}>
      <textarea required rows={1} aria-label={label} placeholder={label} {...form.bind('text')} />
      <div class="actions">
        <button aria-disabled={form.isBusy} title="Ctrl+Enter">
          {verb}
        </button>
        {isOver ? (
          <button type="button" onClick={() => void form.discard()}>
            Discard
          </button>
        ) : (
          children
        )}
      </div>
      {isOver && !form.isBusy && !form.problem && (
        <Banner tone="warning" message="This does not wait for you. It is here since your text is not sent." />
      )}
      <Outcome form={form} />
    </Form>
  );
}
