// The fields of an issue, for a new one and for an edit. They have the names of the stored fields.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Card } from '../../../../issues/views/board/types.js';
import { EDITABLE_FIELDS, type FieldKind, type IssueField, LONG_TEXTS } from '../../../../model/issue-fields.js';
import { specsOf } from '../../parts/controls.js';
import { Field, type FieldBinding } from './dialog-form.js';
import type { FormState, Values } from './form.js';
import { idOfTyped, IssuePicker } from './issue-picker.js';
import { assigneesOf, Suggesting } from './suggestions.js';

interface Props {
  form: FormState;
  cards: readonly Card[];
  /** A new issue has none. */
  id?: string;
}

// The status and the checklist have controls of their own on the issue's page.
export const FORM_FIELDS = EDITABLE_FIELDS.filter(({ name, kind }) => name !== 'status' && kind !== 'checklist');

const MAIN_TEXTS = FORM_FIELDS.filter(({ name }) => name === 'title' || name === 'description');
const SHORT_FIELDS = FORM_FIELDS.filter(({ kind }) => kind !== 'title' && kind !== 'text');
const OTHER_TEXTS = LONG_TEXTS.filter(({ name }) => name !== 'description');
const PRIORITIES = ['0', '1', '2', '3', '4', '5'];
const PLACEHOLDERS: Partial<Record<FieldKind, string>> = {
  words: 'ui, urgent',
  due: '2027-03-01, 3d',
  minutes: '30m, 2h',
  reference: 'A key or a URL',
};

export function IssueFields({ form, cards, id }: Props): VNode {
  const [hasOtherTexts] = useState(OTHER_TEXTS.some(({ name }) => form.values[name]));

  function control(
    { name, kind, choices = kind === 'priority' ? PRIORITIES : undefined }: IssueField,
    bound: FieldBinding,
  ): VNode {
    if (choices)
      return (
        <select {...bound}>
          {[...new Set([...choices, form.start.values[name] ?? ''])].map((option) => (
            <option value={option}>{kind === 'priority' && option ? `P${option}` : option}</option>
          ))}
        </select>
      );
    if (kind === 'text') return <textarea rows={name === 'description' ? 7 : 4} placeholder="Markdown" {...bound} />;
    if (kind === 'issue')
      return <IssuePicker cards={cards} except={id} onPick={(other) => form.set(name, other)} {...bound} />;
    if (kind === 'person')
      return <Suggesting options={['@me', ...assigneesOf(cards)]} placeholder="Name or @me" {...bound} />;
    if (kind === 'spec')
      return <Suggesting options={specsOf(cards)} placeholder={id ? '010-login' : 'The default'} {...bound} />;
    return <input required={kind === 'title'} autocomplete="off" placeholder={PLACEHOLDERS[kind]} {...bound} />;
  }

  const show = (field: IssueField): VNode => (
    <Field form={form} name={field.name} label={field.label} control={(bound) => control(field, bound)} />
  );
  return (
    <>
      {MAIN_TEXTS.map(show)}
      <div class="form-grid">{SHORT_FIELDS.map(show)}</div>
      <details open={hasOtherTexts || undefined}>
        <summary>Acceptance criteria, design and notes</summary>
        {OTHER_TEXTS.map(show)}
      </details>
    </>
  );
}

export function withParentId(values: Values, cards: readonly Card[]): Values {
  return values.parentId ? { ...values, parentId: idOfTyped(cards, values.parentId) } : values;
}
