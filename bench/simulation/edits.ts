// The edits that people make. Priorities, sizes and statuses come back. Every other value is used once.
import type { IssueChanges, JsonObject, JsonRecord } from '../../src/index.js';
import { membersOf } from './cells.js';
import { pick, type Turn } from './step.js';

export interface Edit {
  fields: JsonObject;
  /** The same, as a command takes it. */
  update?: IssueChanges;
}

export function isIssue(record: JsonRecord): boolean {
  return record.created_at !== undefined;
}

export function chooseEdit({ team, clone, choice }: Turn, record: JsonRecord): Edit {
  const token = team.token(clone);
  const another = (field: string): JsonObject => {
    const others = [1, 2, 3].filter((value) => value !== Number(record[field]));
    return { [field]: pick(others, Math.floor(choice / 7)) ?? 0 };
  };
  if (!isIssue(record)) return { fields: choice % 2 === 0 ? { title: token } : another('size') };
  const labels = membersOf(record, 'labels');
  const addLabel = { fields: { labels: [...labels, token] }, update: { addLabels: [token] } };
  return pick<Edit>(
    [
      { fields: { title: `<${token}>` } },
      { fields: { assignee: token } },
      { fields: another('priority') },
      { fields: another('priority') },
      { fields: { notes: [...membersOf(record, 'notes'), token].join('\n') }, update: { appendNotes: token } },
      addLabel,
      labels[0] ? { fields: { labels: labels.slice(1) }, update: { removeLabels: [labels[0]] } } : addLabel,
    ],
    choice,
  );
}
