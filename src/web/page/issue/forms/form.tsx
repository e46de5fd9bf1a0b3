// What all forms share: what is typed is a draft until it is saved or discarded, and a refusal shows at its field.
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { JsonObject } from '../../../../../merge/types.js';
import { fieldCalled } from '../../../../model/issue-fields.js';
import type { Problem } from '../../../protocol.js';
import { useDraft } from '../../data/drafts.js';
import { tell } from '../../data/toasts.js';
import type { WriteOptions } from '../../data/write.js';
import { confirm } from '../../parts/confirm.js';
import { useBusy } from '../../parts/controls.js';
import { textOf } from '../../parts/format.js';
import { submitOnCtrlEnter } from '../../parts/keys.js';
import { DRAFT_TITLES, type DraftName, keyOfDraft } from './draft-names.js';

export type Values = Record<string, string>;

/** What a form began with. Its draft keeps that, however the issue changes afterwards. */
export interface Start {
  values: Values;
  /** The stored values behind those texts, as the base of a merge. */
  seen?: JsonObject;
  /** Default: the data branch on which the typing begins. */
  branch?: string | undefined;
}

export interface FormDraft {
  start: Start;
  changes: Values;
}

/** Hands its options to `write`, and gives what that gives. */
export type Send = (options: Pick<WriteOptions<never>, 'branch' | 'onProblem'>) => Promise<unknown>;

export interface Binding {
  name: string;
  value: string;
  readOnly: boolean;
  'aria-invalid': true | undefined;
  onInput: (event: Event) => void;
}

export interface FormState extends FormDraft {
  key: string;
  values: Values;
  isDirty: boolean;
  isBusy: boolean;
  problem: Problem | undefined;
  /** The field that the problem is about. */
  atFault: string | undefined;
  set: (field: string, value: string) => void;
  bind: (field: string) => Binding;
  submit: (send: Send, onSaved?: () => void) => void;
  drop: () => void;
  /** Asks first, and says whether the draft is gone. */
  discard: () => Promise<boolean>;
}

export function useForm(name: DraftName, fresh: Start): FormState {
  const key = keyOfDraft(name);
  const draft = useDraft<FormDraft>(key);
  const [problem, setProblem] = useState<Problem>();
  const [isBusy, run] = useBusy();
  const { start = fresh, changes = {} } = draft.value ?? {};
  const latest = useRef(changes);
  latest.current = changes;
  const values = { ...start.values, ...changes };
  const blamed = textOf(problem?.details?.field);
  const atFault = [blamed, fieldCalled(blamed)?.name].find((field) => field && Object.hasOwn(values, field));

  function set(field: string, value: string): void {
    const changed = Object.entries({ ...latest.current, [field]: value }).filter(
      ([other, text]) => text !== start.values[other],
    );
    latest.current = Object.fromEntries(changed);
    if (changed.length > 0) draft.keep({ start, changes: latest.current });
    else draft.drop();
    if (atFault === undefined || atFault === field) setProblem(undefined);
  }

  // The user may have left the form while it was being saved.
  function onProblem(refusal: Problem): void {
    if (document.querySelector(`form${selectorOf(key)}`)) setProblem(refusal);
    else tell({ tone: 'error', ...refusal });
  }

  function drop(): void {
    latest.current = {};
    draft.drop();
    setProblem(undefined);
  }

  return {
    key,
    start,
    changes,
    values,
    isDirty: draft.value !== undefined,
    isBusy,
    problem,
    atFault,
    set,
    drop,
    bind: (field) => ({
      name: field,
      value: values[field] ?? '',
      readOnly: isBusy,
      'aria-invalid': field === atFault || undefined,
      onInput: ({ currentTarget }) => set(field, (currentTarget as HTMLInputElement).value),
    }),
    submit: (send, onSaved) =>
      run(async () => {
        setProblem(undefined);
        if ((await send({ branch: start.branch ?? draft.branch, onProblem })) === undefined) return;
        // In a box that stays writable meanwhile, what was typed after the saved text begins the next one.
        const [saved = '', typed = saved] = [changes.text, latest.current.text];
        drop();
        if (typed !== saved) set('text', typed.startsWith(saved) ? typed.slice(saved.length) : typed);
        onSaved?.();
      }),
    async discard() {
      const isSure = draft.value === undefined || (await confirmDiscard(DRAFT_TITLES[name.kind]));
      if (isSure) drop();
      return isSure;
    },
  };
}

export function confirmDiscard(title: string): Promise<boolean> {
  return confirm({
    title: `Discard the draft of ${title}?`,
    text: 'What you typed can’t be brought back.',
    yes: 'Discard it',
  });
}

interface Props {
  form: FormState;
  send: Send;
  onSaved?: () => void;
  class?: string;
  children: ComponentChildren;
}

export function Form({ form, send, onSaved, class: layout = 'form', children }: Props): VNode {
  const ref = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => ref.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus(), [form.problem]);
  const isSaving = useRef(false);
  isSaving.current = form.isBusy;
  // What the form is for may go while the user types. The focus follows the draft, or the next keys would be shortcuts.
  useLayoutEffect(() => {
    const element = ref.current;
    return () => {
      if (element?.contains(document.activeElement) && !isSaving.current) queueMicrotask(() => focusForm(form.key));
    };
  }, []);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    form.submit(send, onSaved);
  };
  return (
    <form ref={ref} class={layout} data-draft={form.key} onSubmit={onSubmit} onKeyDown={submitOnCtrlEnter}>
      {children}
    </form>
  );
}

/** Takes the user to a draft's text, if that is on the screen. */
export function focusForm(key: string): void {
  document.querySelector<HTMLElement>(`${selectorOf(key)} [name=text]`)?.focus();
}

function selectorOf(key: string): string {
  return `[data-draft="${CSS.escape(key)}"]`;
}
