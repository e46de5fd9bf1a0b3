// The fields of an issue, for a new one and for an edit. They have the names of the stored fields.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { ISSUE_TYPES } from '../../../model/issue-types.js';
import type { Problem } from '../../protocol.js';
import { useBusy } from '../parts/controls.js';
import { Dialog } from '../parts/dialog.js';
import { submitOnCtrlEnter } from '../parts/keys.js';
import { Banner } from '../parts/states.js';

export const LONG_FIELDS = [
  ['description', 'Description'],
  ['design', 'Design'],
  ['acceptance_criteria', 'Acceptance criteria'],
  ['notes', 'Notes'],
] as const;

export type Field =
  | (typeof LONG_FIELDS)[number][0]
  | 'title'
  | 'issue_type'
  | 'priority'
  | 'assignee'
  | 'labels'
  | 'parentId'
  | 'spec_context';
export type Values = Partial<Record<Field, string>>;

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

const PRIORITIES = ['0', '1', '2', '3', '4', '5'];

export function splitLabels(text = ''): string[] {
  return [...new Set(text.split(',').map((label) => label.trim()))].filter(Boolean);
}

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
  const bind = (field: Field): { value: string; onInput: (event: Event) => void } => ({
    value: changed[field] ?? initial[field] ?? '',
    onInput({ currentTarget }) {
      const { value } = currentTarget as HTMLInputElement;
      setChanged((earlier) => ({ ...earlier, [field]: value }));
    },
  });
  const choice = (field: Field, label: string, options: readonly string[], prefix = ''): VNode => (
    <select aria-label={label} {...bind(field)}>
      {[...new Set([...options, initial[field] ?? ''])].map((option) => (
        <option value={option}>{prefix + option}</option>
      ))}
    </select>
  );
  const [, ...otherTexts] = LONG_FIELDS;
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
          <label>Type{choice('issue_type', 'Type', ISSUE_TYPES)}</label>
          <label>Priority{choice('priority', 'Priority', PRIORITIES, 'P')}</label>
          <label>
            Assignee
            <input {...bind('assignee')} />
          </label>
          <label>
            Labels
            <input placeholder="ui, urgent" {...bind('labels')} />
          </label>
          <label>
            Parent
            <input placeholder="An issue’s id" {...bind('parentId')} />
          </label>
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
        <details open={otherTexts.some(([field]) => initial[field]) || undefined}>
          <summary>Design, acceptance criteria and notes</summary>
          {otherTexts.map(([field, label]) => (
            <label>
              {label}
              <textarea rows={4} {...bind(field)} />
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
