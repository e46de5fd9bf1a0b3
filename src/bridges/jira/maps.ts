import type { BridgeSettings } from '../../config/bridge-keys.js';
import { ISSUE_TYPES, type IssueStatus, type IssueType, STATUSES } from '../../model/issue-types.js';
import { invalidSetting } from '../../text/errors.js';
import type { JiraType, Named, Status } from './api-types.js';

type MapKey = `jira.${'status' | 'type' | 'priority'}_map`;

/** For each of the ledger's values, the names that Jira projects give it. The first that exists is sent. */
const STATUS_NAMES = { open: ['To Do'], in_progress: ['In Progress'], closed: ['Done', 'Closed', 'Resolved'] };
const TYPE_NAMES = {
  epic: ['Epic'],
  feature: ['Story', 'Feature', 'New Feature', 'Improvement'],
  task: ['Task'],
  bug: ['Bug'],
};
const PRIORITY_NAMES = {
  0: ['Highest', 'Blocker', 'P0'],
  1: ['High', 'Critical', 'P1'],
  2: ['Medium', 'Major', 'P2'],
  3: ['Low', 'Minor', 'P3'],
  4: ['Lowest', 'Trivial', 'P4'],
  5: ['P5'],
};
const CATEGORIES: Record<string, IssueStatus> = { indeterminate: 'in_progress', done: 'closed' };
const USUAL_PRIORITY = 2;

/** Between the ledger's statuses, types and priorities and those of one project. */
export class Maps {
  readonly #statuses: NameMap<IssueStatus>;
  readonly #types: NameMap<IssueType>;
  readonly #priorities: NameMap<string>;

  constructor(
    settings: BridgeSettings,
    readonly types: JiraType[],
    readonly priorities: Named[],
  ) {
    const statuses = types.flatMap((type) => type.statuses);
    this.#statuses = new NameMap(settings, 'jira.status_map', STATUSES, STATUS_NAMES, statuses);
    this.#types = new NameMap(settings, 'jira.type_map', ISSUE_TYPES, TYPE_NAMES, types);
    const levels = Object.keys(PRIORITY_NAMES);
    this.#priorities = new NameMap(settings, 'jira.priority_map', levels, PRIORITY_NAMES, priorities);
  }

  statusOf(status: Status): IssueStatus {
    return this.#statuses.setFor(status) ?? CATEGORIES[status.statusCategory?.key ?? ''] ?? 'open';
  }

  /** The statuses of that type's workflow that will do, best first. */
  statusesFor(status: IssueStatus, type: Named): Status[] {
    const workflow = this.types.find(({ id }) => id === type.id)?.statuses ?? [];
    const alike = workflow.filter((candidate) => this.statusOf(candidate) === status);
    const named = this.#statuses
      .choose(status, workflow)
      .filter((one) => alike.includes(one) || this.#statuses.isSet(status));
    if (named[0] && this.#statuses.isSet(status)) return [named[0]];
    // "Won't Do" is closed too, but a finished issue must not end there because that is one step nearer than "Done".
    const fitting = alike.filter(({ name }) => !/won.?t|cancel|reject|declin|duplicate|block|hold/i.test(name));
    const found = [...new Set([...named, ...fitting])];
    return found.length > 0 ? found : alike;
  }

  typeOf(type: Named): IssueType {
    return this.#types.setFor(type) ?? this.#types.usualFor(type) ?? 'task';
  }

  typeFor(type: IssueType): JiraType | undefined {
    const standard = this.types.filter(({ subtask }) => !subtask);
    const [named] = [...this.#types.choose(type, this.types), ...this.#types.choose('task', standard)];
    return named ?? standard.find((candidate) => this.typeOf(candidate) !== 'epic') ?? standard[0];
  }

  /** Only a subtask can be the child of a task, story or bug, and no issue can be made one later. */
  subtaskTypeUnder(parent: Named): JiraType | undefined {
    const isSubtask = this.types.some(({ id, subtask }) => subtask && id === parent.id);
    return isSubtask || this.typeOf(parent) === 'epic' ? undefined : this.types.find(({ subtask }) => subtask);
  }

  /** One with a name that says nothing to us counts by its place in the site's list. */
  priorityOf(priority: Named): number {
    const known = this.#priorities.setFor(priority) ?? this.#priorities.usualFor(priority);
    if (known !== undefined) return Number(known);
    const place = this.priorities.findIndex(({ id }) => id === priority.id);
    return place < 0 || this.priorities.length === 1
      ? USUAL_PRIORITY
      : Math.round((place * 4) / (this.priorities.length - 1));
  }

  priorityFor(priority: number): Named | undefined {
    const distance = (candidate: Named): number => Math.abs(this.priorityOf(candidate) - priority);
    const [named] = this.#priorities.choose(String(priority), this.priorities);
    return named ?? this.priorities.toSorted((a, b) => distance(a) - distance(b))[0];
  }
}

/** One setting. `closed = Shipped` holds in both directions, and `in_review = open` only for what comes from Jira. */
class NameMap<Ours extends string> {
  readonly #outbound = new Map<Ours, string>();
  readonly #inbound = new Map<string, Ours>();

  constructor(
    settings: BridgeSettings,
    key: MapKey,
    readonly values: readonly Ours[],
    readonly usual: Record<Ours, string[]>,
    theirs: Named[],
  ) {
    const asOurs = (text: string): Ours | undefined =>
      values.find((value) => normalizeName(value) === normalizeName(text));
    const isTheirs = (text: string): boolean => theirs.some(({ name }) => normalizeName(name) === normalizeName(text));
    for (const [left, right] of Object.entries(settings[key])) {
      const [sent, read] = [asOurs(left), asOurs(right)];
      if (sent !== undefined && isTheirs(right)) {
        this.#outbound.set(sent, normalizeName(right));
        if (!this.#inbound.has(normalizeName(right))) this.#inbound.set(normalizeName(right), sent);
      } else if (read !== undefined && isTheirs(left)) this.#inbound.set(normalizeName(left), read);
      else {
        const names = [...new Set(theirs.map(({ name }) => name))].join(', ');
        throw invalidSetting(
          `${key}.${left} is "${right}", which doesn't pair one of ${values.join(', ')} with a name in Jira.`,
          `Jira has: ${names}. Correct it, or run \`sl config unset ${key}.${left}\`.`,
        );
      }
    }
  }

  isSet(value: Ours): boolean {
    return this.#outbound.has(value);
  }

  setFor({ name }: Named): Ours | undefined {
    return this.#inbound.get(normalizeName(name));
  }

  usualFor({ name }: Named): Ours | undefined {
    return this.values.find((value) => this.usual[value].map(normalizeName).includes(normalizeName(name)));
  }

  choose<Theirs extends Named>(value: Ours, candidates: Theirs[]): Theirs[] {
    const usual = this.usual[value].map(normalizeName).filter((name) => (this.#inbound.get(name) ?? value) === value);
    return [this.#outbound.get(value), ...usual].flatMap((wanted) =>
      candidates.filter(({ name }) => normalizeName(name) === wanted),
    );
  }
}

/** A setting's key can't hold a space, so `todo` and `to_do` mean "To Do". */
export function normalizeName(name: string): string {
  return name.toLowerCase().replace(/[\s_'’.-]/g, '');
}

/** Jira's labels hold no spaces. An underscore would not do, since `a_b` could then not be told from `a b`. */
export function labelFor(label: string): string {
  return label.replaceAll(' ', '␣');
}

export function labelOf(label: string): string {
  return label.replaceAll('␣', ' ');
}

/** One line of at most 255 characters. */
export function summaryFor(title: string): string {
  return title
    .replace(/\s*[\r\n]\s*/g, ' ')
    .trim()
    .slice(0, 255);
}
