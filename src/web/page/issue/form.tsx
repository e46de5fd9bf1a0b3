// The fields of an issue, for a new one and for an edit. They have the names of the stored fields.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { EDITABLE_FIELDS, type FieldKind, type IssueField, LONG_TEXTS } from '../../../model/issue-fields.js';
import type { Problem } from '../../protocol.js';
import { useBusy } from '../parts/controls.js';
import { Dialog } from '../parts/dialog.js';
import { submitOnCtrlEnter } from '../parts/keys.js';
import { Banner } from '../parts/states.js';

export type Values = Record<string, string | undefined>;

interface Props {
  title: string;
  initial: Values;
  /** The specs to offer. An issue that exists keeps its own. */
  specs?: string[];
  note?: string;
  /** Gets only what the user has changed. */
  save: (changed: Values, onProblem: (problem: Problem) => void) => Promise<unknown>;
  onClose: () => void;
}

// The status and the checklist have controls of their own on the issue's page.
export const FORM_FIELDS = EDITABLE_FIELDS.filter(({ input, kind }) => input && kind !== 'checklist');

const SHORT_FIELDS = FORM_FIELDS.filter(({ kind }) => kind !== 'title' && kind !== 'text');
const OTHER_TEXTS = LONG_TEXTS.filter(({ name }) => name !== 'description');
const PRIORITIES = ['0', '1', '2', '3', '4', '5'];
const PLACEHOLDERS: Partial<Record<FieldKind, string>> = {
  words: 'ui, urgent',
  issue: 'An issue’s id',
  due: '2027-03-01, tomorrow, 3d',
  minutes: '30m, 2h',
  reference: 'A key or a URL',
};

export function IssueForm({ title, initial, specs, note, save, onClose }: Props): VNode {
  const [changed, setChanged] = useState<Values>({});
  const [problem, setProblem] = useState<Problem>();
  const [isBusy, run] = useBusy();
  const isDirty = Object.keys(changed).length > 0;
  useLeaveWarning(isDirty);
  const cancel = (): void => {
    if (!isDirty || confirm('Discard what you have typed?')) onClose();
  };
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    run(() => save(changed, setProblem));
  };
  const bind = (field: string): { value: string; onInput: (event: Event) => void } => ({
    value: changed[field] ?? initial[field] ?? '',
    onInput({ currentTarget }) {
      const { value } = currentTarget as HTMLInputElement;
      setChanged((earlier) => ({ ...earlier, [field]: value }));
    },
  });
  const control = ({ name, kind, label, choices = kind === 'priority' ? PRIORITIES : undefined }: IssueField): VNode =>
    choices ? (
      <select aria-label={label} {...bind(name)}>
        {[...new Set([...choices, initial[name] ?? ''])].map((option) => (
          <option value={option}>{kind === 'priority' ? `P${option}` : option}</option>
        ))}
      </select>
    ) : (
      <input placeholder={PLACEHOLDERS[kind]} {...bind(name)} />
    );
  return (
    <Dialog title={title} onClose={cancel}>
      <form class="form" onSubmit={onSubmit} onKeyDown={submitOnCtrlEnter}>
        <label>
          Title
          <input required {...bind('title')} />
        </label>
        <label>
          Description
          <textarea rows={7} placeholder="Markdown" {...bind('description')} />
        </label>
        <div class="form-grid">
          {SHORT_FIELDS.map((field) => (
            <label>
              {field.label}
              {control(field)}
            </label>
          ))}
          {specs && (
            <label>
              Spec
              <input list="specs" placeholder="The default" {...bind('spec_context')} />
            </label>
          )}
        </div>
        <datalist id="specs">
          {specs?.map((spec) => (
            <option value={spec} />
          ))}
        </datalist>
        <details open={OTHER_TEXTS.some(({ name }) => initial[name]) || undefined}>
          <summary>Acceptance criteria, design and notes</summary>
          {OTHER_TEXTS.map(({ name, label }) => (
            <label>
              {label}
              <textarea rows={4} {...bind(name)} />
            </label>
          ))}
        </details>
        <div class="form-foot">
          {note && <Banner tone="warning" message={note} />}
          {problem && <Banner tone="error" {...problem} />}
          <div class="actions">
            <button type="button" onClick={cancel}>
              Cancel
            </button>
            <button class="primary" aria-disabled={isBusy}>
              Save
            </button>
          </div>
        </div>
      </form>
    </Dialog>
  );
}

function useLeaveWarning(isWanted: boolean): void {
  useEffect(() => {
    const warn = (event: Event): void => event.preventDefault();
    if (isWanted) addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [isWanted]);
}
