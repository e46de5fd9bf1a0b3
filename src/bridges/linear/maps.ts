import type { BridgeSettings } from '../../config/bridge-keys.js';
import type { IssueType } from '../../model/issue-types.js';
import { invalidSetting } from '../../text/errors.js';

type MapKey = Extract<keyof BridgeSettings, `linear.${string}_map`>;

interface MapRule<Value> {
  /** Any name is allowed if there is no list. */
  names?: readonly string[];
  /** Each allowed text, and what it means. */
  values: Record<string, Value>;
}

/** Linear's none, urgent, high, medium and low. */
const PRIORITIES = [4, 0, 1, 2, 3];
const PRIORITY_VALUES = { 0: 0, 1: 1, 2: 2, 3: 3, 4: 4, 5: 5 };

const TYPE_LABELS: [string, IssueType][] = [
  ['bug', 'bug'],
  ['defect', 'bug'],
  ['feature', 'feature'],
  ['enhancement', 'feature'],
  ['epic', 'epic'],
];
const TYPE_VALUES = { epic: 'epic', feature: 'feature', task: 'task', bug: 'bug', chore: 'task' } as const;
const STRONGEST_TYPE_FIRST = ['epic', 'bug', 'feature'] as const;

const RELATIONS = ['blocks', 'blockedBy', 'duplicate', 'related', 'similar'];
const IS_BLOCKING = { blocks: true, related: false, duplicates: false, none: false };

/** Priorities, the labels that carry a type, and the relations that block. */
export class Maps {
  readonly #priorities: number[];
  readonly #types: Map<string, IssueType>;
  readonly #relations: Map<string, boolean>;

  constructor(settings: BridgeSettings) {
    const names = Object.keys(PRIORITIES);
    const priorities = readMap(settings, 'linear.priority_map', { names, values: PRIORITY_VALUES });
    this.#priorities = PRIORITIES.map((standard, linear) => priorities.get(String(linear)) ?? standard);
    const own = readMap<IssueType>(settings, 'linear.label_type_map', { values: TYPE_VALUES });
    this.#types = new Map([...own, ...TYPE_LABELS.filter(([label]) => !own.has(label))]);
    this.#relations = readMap(settings, 'linear.relation_map', { names: RELATIONS, values: IS_BLOCKING });
  }

  priorityOf(linear: number): number {
    return this.#priorities[linear] ?? this.priorityOf(0);
  }

  /** The nearest that Linear has. "No priority" loses a tie. */
  linearPriority(priority: number): number {
    const distance = (linear: number): number => Math.abs(this.priorityOf(linear) - priority);
    return [1, 2, 3, 4, 0].reduce((best, linear) => (distance(linear) < distance(best) ? linear : best));
  }

  /** A task needs no label, so a label that means "task" stays an ordinary one. */
  typeCarriedBy(label: string): IssueType | undefined {
    const type = this.#types.get(plainName(label));
    return type === 'task' ? undefined : type;
  }

  typeOf(labels: string[]): IssueType {
    const carried = labels.map((label) => this.typeCarriedBy(label));
    return STRONGEST_TYPE_FIRST.find((type) => carried.includes(type)) ?? 'task';
  }

  /** The plain names of the labels that carry it, people's own first. */
  labelsFor(type: IssueType): string[] {
    return [...this.#types.keys()].filter((label) => this.typeCarriedBy(label) === type);
  }

  /** `blocks` and `blockedBy` are one relation, seen from its two ends. */
  isBlocking(relation: string): boolean {
    if (relation !== 'blocks') return this.#relations.get(relation) ?? false;
    return this.#relations.get('blocks') !== false && this.#relations.get('blockedby') !== false;
  }
}

/** A key can't hold a space, so `in_review` stands for "In Review". */
export function plainName(name: string): string {
  return name
    .trim()
    .toLowerCase()
    .replace(/[\s._-]+/g, '_');
}

/** What people set in a map, by plain name. */
export function readMap<Value>(settings: BridgeSettings, key: MapKey, rule: MapRule<Value>): Map<string, Value> {
  const meanings = new Map(Object.entries(rule.values).map(([text, value]) => [plainName(text), value]));
  const entries = Object.entries(settings[key]).map(([name, text]): [string, Value] => {
    const setting = `${key}.${name}`;
    if (rule.names && !rule.names.some((known) => plainName(known) === plainName(name))) {
      const hint = `The names are: ${rule.names.join(', ')}. Run \`sl config unset ${setting}\`.`;
      throw invalidSetting(`${setting} maps "${name}", which does not exist.`, hint);
    }
    const value = meanings.get(plainName(text));
    if (value !== undefined) return [plainName(name), value];
    const hint = `Run \`sl config set ${setting} VALUE\` with one of: ${Object.keys(rule.values).join(', ')}.`;
    throw invalidSetting(`${setting} is "${text}", which is not one of its values.`, hint);
  });
  return new Map(entries);
}
